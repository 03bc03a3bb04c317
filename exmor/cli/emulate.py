"""`exmor emulate`: a simulated robot on a serial line."""

import os
import re
from contextlib import suppress

import click

from exmor.cli import options, output
from exmor.data import ROBOTS
from exmor.emulator.faults import Fault, FaultKind
from exmor.experiment.request import as_word
from exmor.link.dialects import KHEPERA
from exmor.robot.profile import read_profile
from exmor.sim.noise import Noise
from exmor.text.diagnostics import ExmorError, WrongCall, error, listing, shortened


@click.command()
@click.option(
    "--tcp",
    type=click.IntRange(0, 65535),
    metavar="PORT",
    help="Listen on this computer's own address; 0 is any free port. Default: a pseudo-terminal.",
)
@click.option("--world", default="open", metavar="NAME|FILE", help="Default: open.")
@options.scale
@options.robot
@options.noise
@options.seed
@click.option(
    "--baud",
    type=click.Choice(sorted(KHEPERA.rates)),
    help="Be as slow as a line of that rate. Default: no delay.",
)
@click.option(
    "--fault",
    "faults",
    multiple=True,
    metavar="KIND:N",
    help="At every Nth request: junk, drop, late, half or reset. From the Nth on: silence, babble "
    "or unplug. May be repeated.",
)
@click.option("--counters", default=0, metavar="N", help="The counters at the start. Default: 0.")
@click.option("--log", is_flag=True, help="Show each request and its reply.")
def emulate(
    tcp: int | None,
    world: str,
    scale: float | None,
    robot: str | None,
    noise: str | None,
    seed: int | None,
    baud: int | None,
    faults: tuple[str, ...],
    counters: int,
    log: bool,
) -> None:
    """Put a simulated robot on a serial line. The first line printed is what to pass as --port."""
    from exmor.emulator.ends import LoopbackPort, PseudoTerminal
    from exmor.emulator.firmware import FIRMWARES
    from exmor.emulator.server import Emulator
    from exmor.sim.loading import load_world
    from exmor.sim.simulator import Simulator

    with output.reporting_faults():
        planned_faults = list(map(_parse_fault, faults))
        profile = read_profile(ROBOTS.find(robot or "khepera"))
        if len(profile.sensors) != 8 or len(profile.light_inputs) != 8:
            message = f'The robot "{profile.name}" cannot be emulated.'
            raise ExmorError(error(message, "Give it eight sensors, each with a light input."))
        place = load_world(world, options.checked_scale(scale)).world
        noise_level = as_word("noise", noise or Noise.OFF, Noise)
        simulator = Simulator(place, profile, noise_level, seed or 0)
        has_terminal = tcp is None and hasattr(os, "openpty")
        end = PseudoTerminal(baud) if has_terminal else LoopbackPort(tcp or 0)
    firmware = FIRMWARES[profile.protocol](simulator, counters)
    with suppress(KeyboardInterrupt):
        print(end.address, flush=True)
        output.tell(f'{profile.name} waits in the world "{place.name}". Ctrl-C switches it off.')
        Emulator(firmware, end, baud, planned_faults, _log if log else None).serve()
    body = simulator.body
    output.tell(f"It is at {output.pose_text(body.pose)}. Collisions: {body.collisions}.")


def _log(request: str, reply: list[str]) -> None:
    output.tell(f"{request}  ->  {' | '.join(reply)}")


def _parse_fault(text: str) -> Fault:
    found = re.fullmatch(rf"({'|'.join(FaultKind)}):([1-9][0-9]{{0,8}})", text.lower())
    if not found:
        hint = f"Write it like junk:20. The kinds are {listing(list(FaultKind), 'and')}."
        raise WrongCall(error(f'--fault cannot be "{shortened(text)}".', hint))
    return Fault(FaultKind(found[1]), int(found[2]))
