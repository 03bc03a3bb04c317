"""From the names that a command or a script is given to an exercise and a context."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from exmor.controllers.context import Context
from exmor.controllers.settings import read_settings
from exmor.course.exercise import Exercise, lab_exercise
from exmor.course.exercisefile import read_exercise
from exmor.data import EXERCISES, ROBOTS
from exmor.experiment.request import as_word
from exmor.platforms.platform import WheeledPlatform
from exmor.plugins.lab import load_lab
from exmor.text.diagnostics import WrongCall, error


def load_exercise(given: Mapping[str, Any]) -> Exercise | None:
    """The one that the options `exercise`, or `lab` and `lab_options`, name."""
    name, lab, lab_options = given.get("exercise"), given.get("lab"), given.get("lab_options", ())
    if (name and lab) or (lab_options and not lab):
        raise WrongCall(error("Give either --exercise, or --lab with its --set."))
    if lab:
        return lab_exercise(load_lab(lab, lab_options))
    return None if name is None else read_exercise(EXERCISES.find(os.fspath(name)))


def load_context(given: Mapping[str, Any]) -> tuple[Context, Exercise | None]:
    """The exercise, and its context as `robot`, `settings`, `bind` and `engine` change it."""
    exercise = load_exercise(given)
    context = exercise.context() if exercise else Context()
    if (robot := given.get("robot")) is not None:
        if context.platform.sets_world:
            raise set_by_the_trials("robot")
        context = replace(context, platform=WheeledPlatform.read(ROBOTS.find(os.fspath(robot))))
    if given.get("settings") not in (None, "none"):
        context = replace(context, settings=read_settings(Path(given["settings"])))
    bind = given.get("bind") or ()
    bindings = (bind,) if isinstance(bind, str) else tuple(bind)
    engine = as_word("engine", given.get("engine") or "fast", ["fast", "skfuzzy"])
    return replace(context, bindings=bindings, by_skfuzzy=engine == "skfuzzy"), exercise


def set_by_the_trials(option: str) -> WrongCall:
    flag = option.replace("_", "-")
    message = f"--{flag} does not go with a lab, which has its own robot and worlds."
    return WrongCall(error(message, "Leave it out."))
