"""How a run went, for the terminal or as JSON."""

from exmor.cli import output
from exmor.cli.observing import Findings
from exmor.experiment.loop import Experiment
from exmor.experiment.result import branch_counts, describe_outcome, miss_distance, result_as_json
from exmor.text.diagnostics import counted

_MOST_BRANCHES_SHOWN = 60


def print_report(run: Experiment, findings: Findings, as_json: bool, **more: object) -> None:
    if run.fault:
        output.print_diagnostics(run.fault.diagnostics)
    elif run.ticks and not any(run.wheeled.perception.readings.encoders):
        step = run.setup.context.profile.drive.speed_step
        output.tell(f"The wheels never turned. Their speed comes in steps of {step:g} mm/s.")
    if as_json:
        output.print_json(result_as_json(run) | findings | more)
        return
    print(describe_outcome(run))
    output.print_columns(_facts(run).items())
    for title, figures in findings.items():
        print(f"\nThe {title}{', against the true world' if run.truth else ''}:")
        output.print_columns(
            (key.replace("_", " "), _figure(key, value)) for key, value in figures.items()
        )
    counts = branch_counts(run)
    print("\nHow often each rule acted:")
    output.print_columns(
        (f"rule {c.rule}", c.branch, c.text, c.taken or "never")
        for c in counts[:_MOST_BRANCHES_SHOWN]
    )
    if len(counts) > _MOST_BRANCHES_SHOWN:
        print(f"  and {len(counts) - _MOST_BRANCHES_SHOWN} more; --json lists them all")


def _facts(run: Experiment) -> dict[str, str]:
    setup, truth, miss = run.setup, run.truth, miss_distance(run)
    rule_count = setup.controllers[setup.level.driver].rule_count
    facts = {
        "level": f"{setup.level}, {counted(rule_count, 'rule')}",
        "path": f"{(truth or run.odometry).path_length:.0f} mm",
    }
    if truth:
        facts["world"] = f"{setup.world.name}, noise {setup.noise}, seed {setup.seed}"
        facts |= {"collisions": str(truth.collisions), "pose": output.pose_text(truth.pose)}
    facts["odometry"] = output.pose_text(run.odometry.pose)
    return facts | ({} if miss is None else {"to goal": f"{miss:.1f} mm"})


def _figure(key: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) and "wall" in key:
        return f"{value:.1%}"
    return "none" if value is None else str(value)
