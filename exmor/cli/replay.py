"""`exmor replay`: reports, draws or maps a recorded run."""

from pathlib import Path
from typing import Any

import click

from exmor.cli import options, output


@click.command()
@click.argument("file", type=Path)
@options.maps
@options.trace
@options.plot
@options.as_json
def replay(file: Path, as_json: bool, **more: Any) -> None:
    """Report a recorded run, draw it, or map it again. To watch it, use: exmor gui FILE"""
    from exmor.analysis.observing import run_observed
    from exmor.analysis.wanted import Wanted
    from exmor.cli.report import print_report, progress_of
    from exmor.course.job import Report
    from exmor.recording.reader import read_recording
    from exmor.recording.replay import Replay

    with output.reporting_faults(as_json):
        recording = read_recording(file)
        run = Replay(recording)
        wanted = Wanted.of(more, run.setup.context, [file])
        if recording.outcome is None:
            ticks = len(recording.verdicts)
            output.tell(f"The recording breaks off or is damaged, after {ticks} ticks.")
        report = Report(run, *run_observed(run, wanted, progress_of(run)))
        print_report(report, as_json, complete=recording.outcome is not None)
