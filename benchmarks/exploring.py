"""How well level 5 explores generated worlds, judged by the truth; and what it costs.

With no argument it takes the seeds from 1000 on, which the explorer was not tuned on.
"""

import sys
from dataclasses import replace
from functools import partial
from math import dist
from multiprocessing import Pool
from pathlib import Path
from statistics import median
from time import process_time

from exmor.analysis.observing import latest_map, mapper_for
from exmor.analysis.survey import GroundTruth
from exmor.behaviours.navigation.routing import Routing
from exmor.controllers.context import Context
from exmor.experiment.loop import Experiment, Outcome
from exmor.experiment.result import doubt_about_the_map
from exmor.experiment.setup import Setup
from exmor.levels import Level
from exmor.mapping.mapper import Raster
from exmor.mapping.options import MapOptions, Method
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise
from measure import report, seconds

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from rooms import odd_room

CONTEXT = Context()
TIME_LIMIT = 3600


def setup(world: str, level: Level, **more) -> Setup:
    controllers = {each: CONTEXT.default_controller(each) for each in (Level.AVOID, level.driver)}
    kind, _, seed = world.partition(":")
    place = odd_room(int(seed)) if kind == "odd" else load_world(world).world
    return Setup(place, CONTEXT, level, controllers, **more)


def drive(run: Experiment, method: Method = Method.HIMM) -> tuple[list, Raster]:
    mapper, path = mapper_for(run, MapOptions(method)), []
    while run.outcome is None:
        mapper.observe(run.inputs)
        run.step()
        path.append((run.truth.x, run.truth.y))
    return path, latest_map(run, mapper)


def trial(level: Level, noise: Noise, corrects: bool, world: str) -> dict[str, float]:
    routing, began = Routing(corrects_drift=corrects), process_time()
    limit = TIME_LIMIT if level is Level.EXPLORE else 120
    seed = int(world.partition(":")[2])
    run = Experiment(setup(world, level, noise=noise, seed=seed, routing=routing, time_limit=limit))
    path, raster = drive(run)
    work = process_time() - began
    ground = GroundTruth(run.setup.world, CONTEXT.profile, path)
    survey, on_a_wall = ground.survey(routing.sector), ground.score(raster).on_a_wall or 0
    is_plain = run.outcome in (Outcome.EXPLORED, Outcome.FINISHED) and not doubt_about_the_map(run)
    return {
        "complete": survey.obstacles_found == survey.obstacles
        and survey.sectors_visited >= 0.98 * survey.sectors_reachable,
        "collided": run.truth.collisions > 0,
        "plain success": is_plain,
        "of those with a bad map": is_plain and on_a_wall < 0.6,
        "on a wall": on_a_wall,
        "drift": dist(run.truth.pose[:2], run.odometry.pose[:2]),
        "time": run.time,
        "work": work,
    }


def quality(first_seed: int) -> None:
    kinds = ("maze", 10), ("room", 30), ("odd", 20)
    worlds = [f"{kind}:{first_seed + i}" for kind, count in kinds for i in range(count)]
    cases = [(Level.EXPLORE, noise, True) for noise in Noise]
    cases += [(Level.MAP, Noise.REALISTIC, True)]
    cases += [(level, Noise.REALISTIC, False) for level in (Level.MAP, Level.EXPLORE)]
    for level, noise, corrects in cases:
        with Pool() as pool:
            trials = pool.map(partial(trial, level, noise, corrects), worlds, 1)
        columns = {key: [each[key] for each in trials] for key in trials[0]}
        counts = ", ".join(f"{key} {sum(columns[key])}" for key in list(columns)[:4])
        shares, drift, time, work = list(columns.values())[4:]
        print(
            f"{level}, noise {noise}{'' if corrects else ', uncorrected'}: {counts}. On a wall: "
            f"median {median(shares):.1%}, worst {min(shares):.1%}. Medians: {median(drift):.1f} "
            f"mm of drift, {median(time):.0f} s, {median(work):.2f} s of work",
            flush=True,
        )


def tick_cost(world: str) -> float:
    task = replace(setup(world, Level.MOVE), time_limit=1500)
    return seconds(lambda: Experiment(task).run(), 3)


def speed() -> None:
    room = setup("boxes", Level.EXPLORE, time_limit=TIME_LIMIT)
    for method in Method:
        time = seconds(lambda method=method: drive(Experiment(room), method), 3)
        report(f"Explore a room of 1 m, mapped by {method}", f"{time:.2f} s", "3 s")
    small, large = "maze:5x5:1", "maze:18x18:1"
    walls = len(load_world(large).world.obstacles) / len(load_world(small).world.obstacles)
    report(
        f"A tick among {walls:.0f} times the walls",
        f"{tick_cost(large) / tick_cost(small):.2f} times",
        "2 times",
    )


if __name__ == "__main__":
    speed()
    quality(int(sys.argv[1]) if sys.argv[1:] else 1000)
