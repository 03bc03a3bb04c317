"""How a run goes and how it went, for the terminal or as JSON."""

from exmor.analysis.observing import Observer
from exmor.behaviours.explore import Explorer
from exmor.cli import output
from exmor.course.job import Report
from exmor.experiment.loop import Experiment, Outcome
from exmor.experiment.result import branch_counts, describe_outcome, miss_distance
from exmor.text.diagnostics import counted

_MOST_BRANCHES_SHOWN = 60
_PROGRESS_STEPS = 10


def progress_of(run: Experiment) -> list[Observer]:
    """An observer that prints an exploration's progress. There is none for other runs."""
    explorer, latest = run.stack.navigator, (0, 0)
    if not isinstance(explorer, Explorer):
        return []

    def tell(_tick: object) -> None:
        nonlocal latest
        marked, left = len(explorer.sectors.states), len(explorer.sectors.unmarked)
        is_counted = explorer.sectors.floor is not None
        news = explorer.step, _PROGRESS_STEPS * marked // (marked + left) if is_counted else 0
        if news != latest:
            latest = news
            count = f"; {marked} of {marked + left} sectors marked" if is_counted else ""
            output.tell(f"{run.time:7.1f} s  step {explorer.step}: {explorer.why}{count}")

    return [tell]


def print_report(report: Report, as_json: bool, **more: object) -> None:
    """Print how a run went. `more` are further keys for the JSON."""
    run, profile = report.run, report.run.setup.context.platform.profile
    if run.fault:
        output.print_diagnostics(run.fault.diagnostics)
    elif profile and run.ticks and not run.wheeled.has_rolled:
        step = profile.drive.speed_step
        output.tell(f"The wheels never turned. Their speed comes in steps of {step:g} mm/s.")
    if as_json:
        output.print_json(report.as_json() | more)
        return
    print(describe_outcome(run) + _truly_visited(report))
    output.print_columns(_facts(run).items())
    for title, figures in report.scores.items():
        print(f"\nThe {title}{', against the true world' if run.truth else ''}:")
        output.print_columns(
            (key.replace("_", " "), _figure(key, value)) for key, value in figures.items()
        )
    counts = branch_counts(run)
    if counts:
        print("\nHow often each rule acted:")
    output.print_columns(
        (f"rule {c.rule}", c.branch, c.text, c.taken or "never")
        for c in counts[:_MOST_BRANCHES_SHOWN]
    )
    if len(counts) > _MOST_BRANCHES_SHOWN:
        print(f"  and {len(counts) - _MOST_BRANCHES_SHOWN} more; --json lists them all")


def _truly_visited(report: Report) -> str:
    """The truth beside a robot's belief that it has explored the world."""
    survey = report.scores.get("survey", {})
    if report.run.outcome is not Outcome.EXPLORED or "sectors_visited" not in survey:
        return ""
    return f" It visited {survey['sectors_visited']} of {survey['sectors_reachable']} sectors."


def _facts(run: Experiment) -> dict[str, str]:
    setup, truth, miss = run.setup, run.truth, miss_distance(run)
    facts = {
        "level": f"{setup.level}, {counted(setup.driver.rule_count, 'rule')}",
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
