"""One submission through all the trials."""

import random
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from exmor.classroom.budget import refuse_long_text, refuse_much_work
from exmor.classroom.outline import Outline, outline_of, outline_of_python
from exmor.classroom.scripts import Solution, solution_in
from exmor.classroom.size import size_of, size_of_python
from exmor.classroom.students import Submission
from exmor.controllers.sources import compiled, load_controller
from exmor.course.exercise import Language
from exmor.course.judge import TrialResult, judged
from exmor.course.trials import Exam
from exmor.fuzzy import is_fuzzy
from exmor.plugins.controller import rules_in
from exmor.plugins.loading import PluginKind
from exmor.text.diagnostics import Diagnostic, ExmorError, error
from exmor.text.source import plain


@dataclass(frozen=True)
class Mark:
    """How one submission did in all trials.

    If it could not run, `results` is empty and `diagnostics` say why. `bare_text` is
    the text without comments and layout. `size` counts its rules, comparisons and arithmetic.
    `outline` is for finding copies.
    """

    diagnostics: tuple[Diagnostic, ...]
    rules: int | None = None
    bare_text: str = ""
    results: tuple[TrialResult, ...] = ()
    size: int | None = None
    outline: Outline = ()
    kind: PluginKind = PluginKind.CONTROLLER


def mark(submission: Submission, exam: Exam, after_trial: Callable[[], object]) -> Mark:
    results = []
    try:
        solution, marked = _examine(submission, exam)
        for trial in exam.trials:
            random.seed(trial.seed)  # for a student's Python
            run = exam.start(trial, solution.controller, solution.strategy)
            result = judged(run, exam.exercise.success, solution.mapping)
            # A mapping method does not drive, so no rule is its fault.
            results.append(replace(result, blame=None) if solution.mapping else result)
            after_trial()
    except ExmorError as fault:
        return Mark(fault.diagnostics)
    if controller := solution.controller:
        size, outline = size_of(controller), outline_of(controller)
    else:
        size, outline = size_of_python(submission.text), outline_of_python(submission.text)
    return replace(marked, results=tuple(results), size=size, outline=outline, kind=solution.kind)


def _examine(submission: Submission, exam: Exam) -> tuple[Solution, Mark]:
    exercise, text, file = exam.exercise, submission.text, submission.file
    if submission.faults:
        raise ExmorError(*submission.faults)
    if submission.is_reference:
        reference = compiled(load_controller(submission.name, exam.context, exercise.level)[0])
        return Solution(controller=reference), Mark((), reference.rule_count)
    if submission.is_python and not exam.allows_python:
        hint = (
            "Read it first, as it can do all that you can. Then use exmor compare --allow-python."
        )
        raise ExmorError(error("This is Python, and it was not run.", hint, file))
    if exercise.language is Language.FUZZY and (submission.is_python or not is_fuzzy(plain(text))):
        raise ExmorError(error("This exercise asks for a fuzzy controller.", "Write FCL.", file))
    if submission.is_python:
        return solution_in(text, file, exam), Mark((), rules_in(text), text)
    refuse_long_text(text, exam.context.robot.outputs({}), file)
    checked = exam.context.check(text, exercise.level, file)
    controller = checked.require()
    refuse_much_work(controller, file)
    # `#` starts a comment, unless it is a jump; `// exmor:` is a setting of a fuzzy controller.
    comments = r"//(?! *exmor:).*|#(?!\d).*|(?s:\(\*(?:(?!\(\*).)*?\*\))|\s"
    bare_text = re.sub(comments, "", checked.tidied().lower())
    marked = Mark(checked.diagnostics, controller.rule_count, bare_text)
    return Solution(controller=controller), marked
