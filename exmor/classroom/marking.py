"""One submission through all the trials."""

import random
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from exmor.classroom.submissions import Submission
from exmor.control import CompiledController
from exmor.controllers.context import Context
from exmor.controllers.sources import controller_of
from exmor.course.exercise import Exercise, Language
from exmor.course.judge import TrialResult, judged
from exmor.course.trials import Trial, draw_trials
from exmor.experiment.loop import Experiment
from exmor.fuzzy import is_fuzzy
from exmor.plugins.controller import PythonController
from exmor.text.diagnostics import Diagnostic, ExmorError, error
from exmor.text.source import plain

MOST_RULES = 500  # so that no submission costs much more than another


@dataclass(frozen=True)
class Exam:
    """What is the same for every submission."""

    exercise: Exercise
    context: Context
    trials: Sequence[Trial]
    seed: int
    allows_python: bool = False

    @classmethod
    def of(
        cls,
        exercise: Exercise,
        trials: int | None = None,
        seed: int | None = None,
        allows_python: bool = False,
    ) -> "Exam":
        seed = exercise.seed if seed is None else seed
        return cls(
            exercise, exercise.context(), draw_trials(exercise, trials, seed), seed, allows_python
        )


@dataclass(frozen=True)
class Mark:
    """With no `results`, it could not run, and `diagnostics` say why.

    `essence` is the text without comments and layout.
    """

    diagnostics: tuple[Diagnostic, ...]
    rules: int | None = None
    essence: str = ""
    results: tuple[TrialResult, ...] = ()


def mark(submission: Submission, exam: Exam, after_trial: Callable[[], object]) -> Mark:
    results = []
    try:
        controller, marked = _examine(submission, exam)
        for trial in exam.trials:
            random.seed(trial.seed)  # for a student's Python
            run = Experiment(trial.setup(exam.exercise, exam.context, controller))
            results.append(judged(run, exam.exercise.success))
            after_trial()
    except ExmorError as fault:
        return Mark(fault.diagnostics)
    return replace(marked, results=tuple(results))


def _examine(submission: Submission, exam: Exam) -> tuple[CompiledController, Mark]:
    exercise, text, file = exam.exercise, submission.text, submission.file
    if submission.faults:
        raise ExmorError(*submission.faults)
    if submission.is_reference:
        reference, _ = controller_of(submission.name, exam.context, exercise.level)
        return reference, Mark((), reference.rule_count)
    if submission.is_python and not exam.allows_python:
        hint = (
            "Read it first, as it can do all that you can. Then use exmor compare --allow-python."
        )
        raise ExmorError(error("This is Python, and it was not run.", hint, file))
    if exercise.language is Language.FUZZY and (submission.is_python or not is_fuzzy(plain(text))):
        raise ExmorError(error("This exercise asks for a fuzzy controller.", "Write FCL.", file))
    if submission.is_python:
        script = PythonController.of_text(text, file, exam.context.vocabulary(exercise.level))
        return script, Mark((), script.rule_count, text)
    checked = exam.context.check(text, exercise.level, file)
    controller = checked.require()
    if controller.rule_count > MOST_RULES:
        message = f"It has {controller.rule_count:,} rules, and the limit is {MOST_RULES}."
        raise ExmorError(error(message, "Use fewer.", file))
    # `#` starts a comment, unless it is a jump; `// exmor:` is a setting of a fuzzy controller.
    comments = r"//(?! *exmor:).*|#(?!\d).*|(?s:\(\*.*?\*\))|\s"
    essence = re.sub(comments, "", checked.tidied().lower())
    return controller, Mark(checked.diagnostics, controller.rule_count, essence)
