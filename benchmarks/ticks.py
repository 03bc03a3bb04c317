"""Ticks per second in the world "boxes": drive at 80 mm/s, spin while anything ahead is near."""

import tracemalloc
from functools import partial

from exmor.controllers.context import Context
from exmor.data import WORLDS
from exmor.experiment.loop import Experiment
from exmor.experiment.setup import Setup
from exmor.levels import Level
from exmor.platforms.vehicle import TICKS_PER_SECOND
from exmor.sim.noise import Noise
from exmor.sim.worldfile import read_world
from measure import report, seconds

RULES = "0: left<40 or front<40 or right<40; v=0, phi=90; v=80, phi=0"
TICKS = 50_000


def prepared(noise: Noise, ticks: int) -> Experiment:
    context, world = Context(), read_world(WORLDS.paths()["boxes"])
    controllers = {Level.AVOID: context.check(RULES, Level.AVOID).require()}
    limit = ticks / TICKS_PER_SECOND
    return Experiment(
        Setup(world, context, Level.AVOID, controllers, noise=noise, time_limit=limit)
    )


def drive(noise: Noise, ticks: int = TICKS) -> None:
    run = prepared(noise, ticks)
    run.run()
    assert run.truth.path_length > ticks, "a trapped robot would not be a fair measure"


def peak_kilobytes(ticks: int) -> float:
    run = prepared(Noise.OFF, ticks)
    tracemalloc.start()
    run.run()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1000


def main() -> None:
    for noise in (Noise.OFF, Noise.REALISTIC):
        tick = seconds(partial(drive, noise), 3) / TICKS
        figure = f"{1 / tick:,.0f}/s, {tick * 1e6:.1f} µs"
        report(f"Ticks, noise {noise}", figure, "25 µs" if noise is Noise.OFF else "")
    short, long = (seconds(partial(drive, Noise.OFF, n), 3) for n in (TICKS, 10 * TICKS))
    report("A run ten times as long", f"{long / short:.1f} times the time", "10 times")
    short, long = map(peak_kilobytes, (TICKS // 5, 2 * TICKS))
    report("  its peak memory", f"{short:.0f} kB, then {long:.0f} kB", "no more")


if __name__ == "__main__":
    main()
