"""Opening a file, whatever its kind."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QInputDialog, QWidget

from exmor.controllers.context import Context
from exmor.course.exercisefile import read_exercise
from exmor.data import EXAMPLES, EXERCISES, ROBOTS, WORLDS, headline, kind_of_toml
from exmor.fuzzy import is_fuzzy
from exmor.geometry import LARGEST_SCALE, SMALLEST_SCALE
from exmor.levels import MAP_LEVELS, Level
from exmor.plugins.loading import is_python
from exmor.recording.reader import is_recording, read_recording
from exmor.robot.profile import read_profile
from exmor.sim.loading import kind_of, load_world
from exmor.text.source import plain
from exmor.text.textfile import MEGABYTE, read_text

from ..common.i18n import _
from ..common.widgets import ask
from ..course.opening import ExerciseOpener
from ..model.workspace import Workspace
from .files import ANY_FILE, Files
from .preferences import Preferences
from .scripts import use_python_file

_OURS = _("All that ExmoR opens ({patterns})").format(
    patterns="*.rules *.txt *.fcl *.fis *.toml *.yaml *.maz *.maze *.map *.num *.exmor *.py"
)
_BUILT_IN = EXAMPLES, WORLDS, ROBOTS, EXERCISES


class Opener:
    """Finds out what kind a file is, and opens it in the workspace."""

    def __init__(
        self, window: QWidget, workspace: Workspace, files: Files, preferences: Preferences
    ) -> None:
        self._window, self._workspace, self._files = window, workspace, files
        self._exercises, self._preferences = ExerciseOpener(workspace, files), preferences

    def choose_and_open(self) -> None:
        if path := self._files.choose(_("Open"), f"{_OURS};;{ANY_FILE}", None):
            self.open(path)

    def open(self, *paths: Path) -> None:
        """Open files of any kind. What is built in is opened as a copy."""
        for path in paths:
            is_own = not any(path in each.paths().values() for each in _BUILT_IN)
            with self._files.reporting(_("The file could not be opened.")):
                if self._opener_of(path)(path.absolute(), is_own) and is_own:
                    self._preferences.remember_file(path)

    def _opener_of(self, path: Path) -> Callable[[Path, bool], bool]:
        if is_python(path):
            return self._open_python
        if is_recording(path):
            return self._open_recording
        kind = kind_of(path)
        kind = kind_of_toml(read_text(path, 8 * MEGABYTE)) if kind == "world" else kind
        openers: dict[str | None, Callable[[Path, bool], bool]] = {
            None: self._open_rules,
            "robot": self._open_robot,
            "exercise": lambda path, _is_own: self._exercises.open_exercise(read_exercise(path)),
        }
        return openers.get(kind, self._open_world)

    def _open_python(self, path: Path, _is_own: bool) -> bool:
        self._workspace.player.pause()
        run, question = _("Run it"), _("{name} is Python. Run it?").format(name=path.name)
        if ask(self._window, question, _("It can do all that you can."), run, _("Cancel")) != run:
            return False
        return use_python_file(path, self._workspace, self._exercises.open_lab)

    def _open_robot(self, path: Path, is_own: bool) -> bool:
        self._workspace.use_profile(read_profile(path))
        self._preferences.keep("robot", str(path) if is_own else path.stem)
        return True

    def _open_recording(self, path: Path, _is_own: bool) -> bool:
        self._workspace.player.pause()
        recording = read_recording(path)
        texts = {level: each.text for level, each in recording.moments[0].setup.controllers.items()}
        is_free = self._files.may_replace(self._workspace.world) and all(
            self._files.make_room(level, fuzzy=is_fuzzy(plain(text)))
            for level, text in texts.items()
        )
        if is_free:
            self._workspace.replay(recording)
        return is_free

    def _open_world(self, path: Path, is_own: bool) -> bool:
        scale, is_given = self._ask_for_scale() if kind_of(path) == "map" else (1.0, True)
        if not is_given:
            return False
        loaded = load_world(path, scale)
        if is_free := self._files.may_replace(self._workspace.world):
            self._workspace.course.leave_fixed_world()
            # A maze or a map is only imported, so that saving cannot write over it.
            own_path = path if is_own and not loaded.original else None
            self._workspace.world.load(loaded.world, own_path)
        return is_free

    def _ask_for_scale(self) -> tuple[float, bool]:
        question = _("A map of a real building is too large for a Khepera. Scale it by:")
        limits = SMALLEST_SCALE, LARGEST_SCALE
        return QInputDialog.getDouble(self._window, "ExmoR", question, 0.2, *limits, 3)

    def _open_rules(self, path: Path, is_own: bool) -> bool:
        workspace, text = self._workspace, read_text(path)
        context = workspace.session.choices.context if is_own else Context()
        level = context.likely_level(text)
        # The text alone cannot tell levels 1 and 2 apart.
        is_for_move = (
            workspace.document.level is Level.MOVE if is_own else "Level 2" in headline(path)
        )
        level = Level.MOVE if level is Level.AVOID and is_for_move else level
        # Nor can it tell 3 and 5 apart, and rules for level 3 need not read the map.
        shown = workspace.document.level
        fits = level in MAP_LEVELS or (level is Level.AVOID and shown is Level.MAP)
        if is_own and shown in MAP_LEVELS and fits:
            level = shown
        if is_own and (exercise := workspace.course.exercise):
            is_in_use = workspace.course.level_to_mark is exercise.level
            level = exercise.level if is_in_use else exercise.level_of(text)
        if not self._files.make_room(level, fuzzy=is_fuzzy(plain(text))):
            return False
        if is_own:
            # Read again, as the answer to that question may have been to save over this file.
            workspace.load_rules(level, read_text(path), path.name, path)
            return True
        workspace.course.leave()
        name = next(name for name, each in EXAMPLES.paths().items() if each == path)
        workspace.load_rules(level, text, name, None)
        workspace.choose_level(level)
        workspace.player.reset()
        for world in re.findall(r'Use the world "(\w+)"', text):
            self._open_world(WORLDS.find(world), is_own=False)
        return True
