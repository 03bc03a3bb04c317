"""What the window calls the levels and the ends of a run."""

from exmor.experiment.loop import Experiment, Outcome
from exmor.experiment.result import has_ended_unsure
from exmor.levels import Level

from .i18n import _

_LEVELS = {
    Level.AVOID: _("Avoid"),
    Level.MOVE: _("Move"),
    Level.MAP: _("Map"),
    Level.APPROACH: _("Approach"),
    Level.EXPLORE: _("Explore"),
}
_OUTCOMES = {
    Outcome.REACHED: _("Reached the goal in {time} s."),
    Outcome.EXPLORED: _("Explored the world in {time} s."),
    Outcome.STUCK: _("Stuck after {time} s: {reason}."),
    Outcome.TIMEOUT: _("The time of {time} s is up."),
    Outcome.FINISHED: _("Drove for {time} s."),
    Outcome.SOLVED: _("Solved in {time} s."),
    Outcome.FAILED: _("After {time} s the robot {reason}."),
    Outcome.ERROR: _("Stopped by an error after {time} s."),
}


def level_name(level: Level | None) -> str:
    if level is None:
        return _("By hand")
    return f"{level.number} {_LEVELS[level]}" if level in _LEVELS else _("The task")


def outcome_sentence(experiment: Experiment) -> str:
    sentence = _OUTCOMES[experiment.outcome] if experiment.outcome else ""
    if experiment.outcome is Outcome.EXPLORED and experiment.setup.routing.strategy:
        sentence = _("Stopped exploring after {time} s.")  # a strategy may end whenever it likes
    if has_ended_unsure(experiment):
        sentence = _("Stopped exploring after {time} s, but {reason}.")
    return sentence.format(time=f"{experiment.time_taken:.2f}", reason=experiment.reason)


def answer(held: float, is_graded: bool = False) -> str:
    if is_graded:
        return f"{held:.2f}"
    return _("yes") if held else _("no")
