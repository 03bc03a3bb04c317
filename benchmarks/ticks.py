"""Ticks per second in the world "boxes": drive at 80 mm/s, spin while anything ahead is near."""

from functools import partial

from exmor.data import WORLDS
from exmor.experiment.loop import Experiment
from exmor.experiment.platform import TICKS_PER_SECOND
from exmor.experiment.setup import Setup
from exmor.experiment.terms import Terms
from exmor.levels import Level
from exmor.sim.noise import Noise
from exmor.sim.worldfile import read_world
from measure import report, seconds

RULES = "0: left<40 or front<40 or right<40; v=0, phi=90; v=80, phi=0"
TICKS = 50_000


def drive(noise: Noise) -> None:
    terms, world = Terms(), read_world(WORLDS.paths()["boxes"])
    controllers = {Level.AVOID: terms.check(RULES, Level.AVOID).require()}
    limit = TICKS / TICKS_PER_SECOND
    run = Experiment(Setup(world, terms, Level.AVOID, controllers, noise=noise, time_limit=limit))
    run.run()
    assert run.truth.path_length > TICKS, "a trapped robot would not be a fair measure"


if __name__ == "__main__":
    for noise in (Noise.OFF, Noise.REALISTIC):
        tick = seconds(partial(drive, noise), 3) / TICKS
        figure = f"{1 / tick:,.0f}/s, {tick * 1e6:.1f} µs"
        report(f"Ticks, noise {noise}", figure, "25 µs" if noise is Noise.OFF else "")
