"""Running an experiment or a lab from a script or a notebook."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Any

from exmor.analysis.observing import Interrupted
from exmor.controllers.sources import ControllerSource, compiled, load_controller
from exmor.course.exercise import lab_exercise
from exmor.course.job import Job
from exmor.course.judge import judged
from exmor.course.trials import Exam
from exmor.experiment.loop import Experiment
from exmor.experiment.preparation import setup_warnings
from exmor.geometry import Point, Pose
from exmor.plugins.lab import Lab, load_lab
from exmor.plugins.loading import remember_source
from exmor.recording.trace import Tick
from exmor.sim.world import World

File = str | os.PathLike[str]


@dataclass(frozen=True)
class Result:
    """How a run went.

    Attributes:
        outcome: "reached", "explored", "finished", "timeout" or "stuck"; in a lab "solved",
            "failed" or "timeout".
        message: Why it got stuck or failed; otherwise empty.
        time: The seconds that it took. `run_lab` gives the lab's score, where there is one.
        collisions: How often the robot met a wall.
        pose: Where it truly ended.
        path: Where it truly went, as points in mm.
        ticks: Each tick's inputs and outputs, ready for a table. Only from `run`.
        occupied: The centres of the map's occupied cells, if a map was built.
        figures: A lab's own figures for this trial.
        report: All that `exmor run --json` prints, such as "survey" and "solved". Only from `run`.
        warnings: What is allowed in the controller or the options, but likely not meant.
    """

    outcome: str
    message: str
    time: float
    collisions: int
    pose: Pose
    path: Sequence[Point] = field(repr=False)
    ticks: Sequence[Mapping[str, float]] = field(default=(), repr=False)
    occupied: Sequence[Point] = field(default=(), repr=False)
    figures: Mapping[str, float | str] = field(default_factory=dict)
    report: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    warnings: Sequence[str] = field(default=(), compare=False)


def run(
    controller: ControllerSource | None = None,
    *,
    level: str | int | None = None,
    avoid: ControllerSource | bool | None = None,
    world: World | File | None = None,
    scale: float | None = None,
    reflectance: float | None = None,
    daylight: float | None = None,
    goal: Sequence[float] | None = None,
    detour: str | None = None,
    sector: float | None = None,
    uncorrected: bool = False,
    strategy: Callable[[], Any] | File | None = None,
    exercise: File | None = None,
    trial: int | None = None,
    robot: File | None = None,
    noise: str | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    speed_cap: float | None = None,
    settings: File | None = None,
    bind: Sequence[str] = (),
    engine: str = "fast",
    mapping: Callable[[float], Any] | File | None = None,
    map_storage: str | None = None,
    map_sensors: Sequence[int | str] | None = None,
    map_cell: float | None = None,
    map_threshold: int | None = None,
    trace: File | None = None,
    record: File | None = None,
    plot: File | None = None,
    save_map: File | None = None,
    compare_maps: File | None = None,
) -> Result:
    """Drive the simulated robot once, as `exmor run` does with the options of the same names.

    Example:
        run("0: v=fast, phi=2*alpha", goal=(300, 200), noise="realistic", seed=1).time

    Args:
        controller: The chosen level's controller: a class, a function, the text of rules or FCL,
            a file, or an example's name. Default: the built-in rules.
        level: "avoid", "move", "map", "approach" or "explore", or 1 to 5. Default: approach with
            a goal or a detour, or if the controller reads the goal; explore with a strategy;
            otherwise avoid.
        avoid: The avoider above level 1, given like `controller`; False for none. Default: the
            built-in one.
        world: A World, a file, a built-in name, or "room:7" or "maze:7" for one from a seed.
            Default: "open" at the level approach, otherwise "arena".
        scale: Makes the world that many times as large. Default: 1.
        reflectance: How light the walls are, from 0.05 to 2. Default: the world's.
        daylight: From 0 for darkness to 1. Default: the world's.
        goal: The mm ahead of the start and to its left, and perhaps a heading in degrees.
            Default: the world's.
        detour: How level 4 gets round obstacles: "none", "bug0", "bug2" or "plan". Default: none.
        sector: The side of level 5's sectors, from 30 to 1000 mm. Default: 80.
        uncorrected: Whether to explore with no correction of drift. Default: no.
        strategy: A Strategy class or its file, which explores in place of level 5's own way.
        exercise: A file or a built-in name. It gives the defaults of the other arguments. Unless
            they change the task, the trial is judged, and the result's report has "solved".
        trial: Which of the exercise's trials, counted from 1. Default: 1.
        robot: A profile's file or built-in name. Default: "khepera".
        noise: "off", "realistic", "worn" or "harsh". Default: off.
        seed: The same seed gives the same noise, and the same trials of an exercise. Default: 0.
        time_limit: In seconds, or inf for none. Default: 60; to approach 120; to explore or with
            a detour 14400.
        speed_cap: The top speed of each wheel, in mm/s. Default: the robot's own.
        settings: A file of named values. Default: none, not even those of the window's options.
        bind: Equations that join a fuzzy controller to the robot, such as "Distance=front/10".
        engine: What runs a fuzzy controller: "fast" or "skfuzzy". Default: fast.
        mapping: Builds a map at any level, like `--map-method`: "elfes", "beckerman", "himm", or
            a MappingMethod class or its file. Default: himm at level 3, otherwise no map.
        map_storage: "fixed" or "growing". Default: growing.
        map_sensors: The numbers or names of the sensors that build the map. Default: all.
        map_cell: The side of the map's cells, from 2 to 200 mm. Default: 10.
        map_threshold: The count from which himm calls a cell occupied, from 1 to 15. Default: 3.
        trace: A CSV file to write, with a row for each tick.
        record: A recording to write, for `exmor replay` or the window.
        plot: A picture of the run to write.
        save_map: A ROS map to write. Its name must end in .yaml.
        compare_maps: A picture to write, with the maps of all three methods.

    Raises:
        ExmorError: If a file, an argument or the controller is faulty. It says what to try.
    """
    given = {**locals(), "map_method": mapping or None}
    if time_limit == inf:
        given.update(time_limit=None, is_endless=True)
    job = Job(given)
    experiment, ticks = Experiment(job.setup), list[Tick]()
    report = job.observe(experiment, [ticks.append])
    _raise_its_fault(experiment)
    assert experiment.truth
    judgement = experiment.vehicle.judgement
    return Result(
        outcome=str(experiment.outcome),
        message=experiment.reason,
        time=experiment.time_taken,
        collisions=experiment.truth.collisions,
        pose=experiment.pose,
        path=[*(tick.pose[:2] for tick in ticks), experiment.pose[:2]],
        ticks=[{**tick.inputs, **tick.verdict.outputs} for tick in ticks],
        occupied=[(x, y) for x, y in report.raster.occupied.tolist()] if report.raster else [],
        figures=judgement.figures if judgement else {},
        report=report.as_json(),
        warnings=[*(each.message for each in job.setup.warnings), *setup_warnings(job.setup)],
    )


def run_lab(
    lab: Lab | str,
    controller: ControllerSource | None = None,
    *,
    trials: int | None = None,
    seed: int = 0,
) -> list[Result]:
    """Run a lab's trials, as `exmor lab` does, and give a result for each.

    Args:
        lab: A Lab object, the name of an installed lab, or a .py file.
        controller: As for `run`, or the name of one of the lab's own. Default: its best.
        trials: How many. Default: the lab's number.
        seed: The same seed gives the same trials. Default: 0.

    Raises:
        ExmorError: If the lab or the controller is faulty. It says what to try.
    """
    remember_source(type(lab))
    exam = Exam.of(lab_exercise(load_lab(lab) if isinstance(lab, str) else lab), trials, seed)
    driver, results = compiled(load_controller(controller, exam.context, None)[0]), []
    for trial in exam.trials:
        experiment = exam.start(trial, driver)
        result = judged(experiment, exam.exercise.success)
        _raise_its_fault(experiment)
        facts = result.problem, result.time, result.collisions, experiment.pose, result.points()
        results.append(Result(str(experiment.outcome), *facts, figures=result.figures))
    return results


def _raise_its_fault(experiment: Experiment) -> None:
    if isinstance(experiment.fault, Interrupted):
        raise KeyboardInterrupt
    if experiment.fault:
        raise experiment.fault
