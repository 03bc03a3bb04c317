"""`exmor replay`"""

from pathlib import Path
from typing import Any

import click

from exmor.cli import mapoptions, options, output


@click.command()
@click.argument("file", type=Path)
@mapoptions.declare
@options.trace
@options.plot
@options.as_json
def replay(file: Path, as_json: bool, **more: Any) -> None:
    """Report a recorded run, draw it, or map it again. To watch it, use: exmor gui FILE"""
    from exmor.cli.observing import Wanted, run_observed
    from exmor.cli.report import print_report
    from exmor.recording.reader import read_recording
    from exmor.recording.replay import Replay

    with output.reporting_faults(as_json):
        recording = read_recording(file)
        run = Replay(recording)
        wanted = Wanted.of(more, run.setup.context.profile, [str(file)])
        if recording.outcome is None:
            output.tell(
                f"The recording breaks off or is damaged, after {len(recording.verdicts)} ticks."
            )
        findings = run_observed(run, wanted)
        print_report(run, findings, as_json, complete=recording.outcome is not None)
