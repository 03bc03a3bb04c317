"""`exmor world`: describes, plots or converts a world."""

from pathlib import Path

import click

from exmor.cli import options, output
from exmor.controllers.context import Context
from exmor.text.diagnostics import WrongCall, error, printable
from exmor.text.outputs import check_outputs, check_picture


@click.command()
@click.argument("file")
@options.scale
@options.plot
@click.option(
    "-o", "--output", "target", type=Path, metavar="F.toml", help="Save it as a world file."
)
@options.as_json
def world(
    file: str, scale: float | None, plot: Path | None, target: Path | None, as_json: bool
) -> None:
    """Describe, plot or convert a world, a maze or a ROS map.

    In place of a FILE, room:7, maze:7 or maze:5x4:7 generates one from the seed 7.
    """

    from exmor.sim.facts import facts_about
    from exmor.sim.loading import load_world
    from exmor.sim.worldfile import write_world

    with output.reporting_faults(as_json):
        check_picture(plot)
        check_outputs([target, plot], [file])
        if target and target.suffix.lower() != ".toml":
            hint = "End its name with .toml."
            raise WrongCall(error(f"--output saves a world file, not {target}.", hint))
        loaded, radius = load_world(file, options.checked_scale(scale)), Context().profile.radius
        if target:
            write_world(target, loaded.world)
        if plot:
            from exmor.analysis.plot import save_world_picture

            save_world_picture(plot, loaded.world, radius)
    if problem := loaded.world.obstruction(loaded.world.start[:2], radius):
        output.tell(f"A Khepera at the start {problem}. Move the start, or try another --scale.")
    facts = facts_about(loaded)
    if as_json:
        output.print_json(facts)
    else:
        print(printable(str(facts.pop("name"))))
        shown = {key: "none" if value is None else value for key, value in facts.items()}
        output.print_columns((key.replace("_", " "), value) for key, value in shown.items())
