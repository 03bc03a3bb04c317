"""`exmor ports`: lists the serial ports."""

import click

from exmor.cli import options, output


@click.command()
@options.as_json
def ports(as_json: bool) -> None:
    """List this computer's serial ports. Nothing is sent to any of them."""
    from exmor.link.ports import list_ports

    found = list_ports()
    if as_json:
        output.print_json({"ports": [port._asdict() for port in found]})
    elif found:
        output.print_columns(found)
    else:
        output.tell("There is no serial port. Plug in the adapter, or try: exmor emulate")
