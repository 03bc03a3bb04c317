"""How well level 5 explores generated worlds, judged by the truth; and what it costs.

With no argument it takes the seeds from 1000 on, which the explorer was not tuned on.
"""

import sys
from dataclasses import replace
from functools import partial
from math import dist
from multiprocessing import Pool
from statistics import median

from exmor.analysis.survey import GroundTruth
from exmor.behaviours.navigation.routing import Routing
from exmor.controllers.context import Context
from exmor.experiment.loop import Experiment, Outcome
from exmor.experiment.setup import Setup
from exmor.levels import Level
from exmor.mapping.mapper import Mapper
from exmor.mapping.options import MapOptions, Method
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise
from measure import report, seconds

CONTEXT = Context()
TIME_LIMIT = 14_400


def setup(world: str, level: Level, **more) -> Setup:
    controllers = {each: CONTEXT.default_controller(each) for each in (Level.AVOID, level.driver)}
    return Setup(load_world(world).world, CONTEXT, level, controllers, **more)


def drive(run: Experiment, methods=()) -> tuple[list, list[Mapper]]:
    start, path = run.setup.world.start[:2], []
    mappers = [Mapper(CONTEXT.profile, MapOptions(method), start) for method in methods]
    while run.outcome is None:
        for mapper in mappers:
            mapper.observe(run.inputs)
        run.step()
        path.append((run.truth.x, run.truth.y))
    return path, mappers


def trial(noise: Noise, routing: Routing, world: str) -> dict[str, float]:
    seed = int(world.partition(":")[2])
    run = Experiment(
        setup(world, Level.EXPLORE, noise=noise, seed=seed, routing=routing, time_limit=TIME_LIMIT)
    )
    path, mappers = drive(run, Method if noise is Noise.OFF else ())
    ground = GroundTruth(run.setup.world, CONTEXT.profile, path)
    survey, scores = (
        ground.survey(routing.sector),
        [ground.score(each.raster()) for each in mappers],
    )
    return {
        "explored": run.outcome is Outcome.EXPLORED,
        "clean": not run.truth.collisions and survey.wall_sensed >= 0.95,
        "complete": (survey.sectors_visited, survey.obstacles_found)
        == (survey.sectors_reachable, survey.obstacles),
        "time": run.time,
        "drift": dist(run.truth.pose[:2], run.odometry.pose[:2]),
        "on a wall": min((score.on_a_wall for score in scores), default=0),
        "mapped": min((score.wall_mapped for score in scores), default=0),
    }


def quality(first_seed: int) -> None:
    worlds = [
        f"{kind}:{first_seed + i}"
        for kind, count in (("maze", 10), ("room", 50))
        for i in range(count)
    ]
    cases = [
        (Noise.OFF, True),
        *((noise, flag) for noise in (Noise.REALISTIC, Noise.HARSH) for flag in (True, False)),
    ]
    for noise, corrects in cases:
        with Pool() as pool:
            trials = pool.map(partial(trial, noise, Routing(corrects_drift=corrects)), worlds, 1)
        counts = ", ".join(
            f"{key} {sum(t[key] for t in trials)}" for key in ("explored", "clean", "complete")
        )
        time, drift = (median(each[key] for each in trials) for key in ("time", "drift"))
        case = f"Noise {noise}, {'corrected' if corrects else 'uncorrected'}"
        print(f"{case}: {counts}; median {time:.0f} s, {drift:.0f} mm of drift", flush=True)
        if noise is Noise.OFF:
            worst = ", ".join(
                f"{key} {min(t[key] for t in trials):.1%}" for key in ("on a wall", "mapped")
            )
            print(f"  The worst map of any method: {worst}", flush=True)


def tick_cost(world: str) -> float:
    task = replace(setup(world, Level.MOVE), time_limit=1500)
    return seconds(lambda: Experiment(task).run(), 3)


def speed() -> None:
    room = setup("boxes", Level.EXPLORE, time_limit=TIME_LIMIT)
    for method in Method:
        time = seconds(lambda method=method: drive(Experiment(room), [method])[1][0].raster(), 3)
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
