"""New work and saving, with the questions that keep work from being lost."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from random import randrange

from PySide6.QtWidgets import QFileDialog, QInputDialog, QWidget

from exmor.formats.rosmap import write_ros_map
from exmor.fuzzy import is_fis
from exmor.fuzzy.check import CheckedFuzzy
from exmor.geometry import Pose
from exmor.levels import Level
from exmor.recording.recorder import SUFFIX
from exmor.sim.loading import load_world
from exmor.sim.world import Polygon, World
from exmor.text.diagnostics import ExmorError, shortened
from exmor.text.source import plain
from exmor.text.textfile import write_text

from ..common.i18n import _
from ..common.widgets import ask, describe_fault
from ..model.document import RuleDocument
from ..model.drafts import Drafts
from ..model.workspace import Workspace
from ..model.worlddocument import WorldDocument
from .preferences import Preferences

Document = RuleDocument | WorldDocument

_RULES = _("Rules (*.rules *.txt)")
_FUZZY = _("Fuzzy controllers (*.fcl *.fis)")
_WORLDS = _("Worlds (*.toml)")
_MAPS = _("A ROS map, or a picture (*.yaml *.png)")
ANY_FILE = _("All files (*)")
_RECORDINGS = _("Recordings (*.exmor)")


class Files:
    """The dialogues that create and save files, and that ask before work is replaced."""

    def __init__(self, window: QWidget, workspace: Workspace, preferences: Preferences) -> None:
        self._window, self._workspace, self._preferences = window, workspace, preferences

    def new_rules(self) -> bool:
        level = self._workspace.document.level
        if is_free := self.make_room(level, fuzzy=False):
            comment = _("number: condition; what to do if it holds; what to do otherwise")
            self._workspace.load_rules(level, f"// {comment}\n0: v=stop", _("untitled"), None)
        return is_free

    def restore_built_in(self) -> None:
        document = self._workspace.document
        if self.may_replace(document):
            text = self._workspace.built_in_text(document.level, fuzzy=document.is_fuzzy)
            document.load_default(text)

    def export_fcl(self) -> None:
        document = self._workspace.document
        if not isinstance(document.checked, CheckedFuzzy):
            self._workspace.message_shown.emit(_("Only a fuzzy controller can be saved as FCL."))
            return
        with self.reporting(_("The copy was not saved.")):
            text = document.checked.exported()
            name = f"{Path(_file_name(document.name)).stem}-plain.fcl"
            self.save_as(name, _FUZZY, lambda path: write_text(path, text))

    def save_map(self) -> None:
        raster, choices = self._workspace.maps.raster, self._workspace.session.choices
        if raster is None:
            message = _("There is no map yet. Drive at level 3 or 5 first.")
            self._workspace.message_shown.emit(message)
            return

        def write(path: Path) -> None:
            if path.suffix.lower() == ".png":
                from exmor.analysis.plot import save_world_picture  # matplotlib loads slowly

                save_world_picture(path, choices.world, choices.context.robot.radius, raster)
            else:
                write_ros_map(path, raster.as_occupancy())

        self.save_as("map.yaml", _MAPS, write)

    def save_run(self) -> None:
        timeline = self._workspace.session.timeline
        if timeline.history.end == 0:
            self._workspace.message_shown.emit(_("There is no run to save yet. Press Run first."))
        else:
            self.save_as(f"run{SUFFIX}", _RECORDINGS, timeline.save)

    def save_as(
        self,
        name: str,
        kind: str,
        write: Callable[[Path], object],
        parent: QWidget | None = None,
        *,
        adds: bool = False,
    ) -> bool:
        """Ask where, and save something that is not a document. Tells whether it was saved.

        If `write` only `adds` to a file that is there, nobody is asked whether to replace it.
        """
        kinds = f"{kind};;{ANY_FILE}"
        if path := self.choose(_("Save"), kinds, self._folder(parent) / name, parent, adds=adds):
            with self.reporting(_("It was not saved."), parent):
                write(path)
                self._workspace.message_shown.emit(_("Saved {file}.").format(file=path))
                return True
        return False

    def new_world(self) -> bool:
        if is_free := self.may_replace(self._workspace.world):
            room = Polygon.box((0, 0), (1000, 800))
            self._workspace.world.load(World(_("My world"), Pose(100, 100, 0), boundary=room))
        return is_free

    def generate_world(self, kind: str) -> None:
        question = _("Each number gives another world, and the same one always the same:")
        seed, is_given = QInputDialog.getInt(self._window, "ExmoR", question, randrange(1000), 0)
        if is_given and self.may_replace(self._workspace.world):
            self._workspace.world.load(load_world(f"{kind}:{seed}").world)

    def choose_many(self, parent: QWidget, title: str, mode: QFileDialog.FileMode) -> list[Path]:
        self._workspace.player.pause()
        dialogue = QFileDialog(parent, title, str(self._folder(parent)))
        dialogue.setFileMode(mode)
        paths = list(map(Path, dialogue.selectedFiles())) if dialogue.exec() else []
        dialogue.deleteLater()
        return paths

    def remember_folder(self, window: QWidget, path: Path) -> None:
        """Let that window's next dialogue start beside this file. It needs an object name."""
        self._preferences.keep(f"folder/{window.objectName()}", str(path.absolute().parent))

    def save(self, document: Document, *, asks_where: bool = False) -> bool:
        path = document.path
        if path is None or asks_where:
            kind, suffix = _kind_of(document)
            name = _file_name(document.name) + suffix
            path = self.choose(_("Save"), f"{kind};;{ANY_FILE}", path or self._folder() / name)
        if path and (path != document.path or self._may_overwrite(document)):
            with self.reporting(_("Your work is not saved. The old file is as it was.")):
                document.save(path)
                self._preferences.remember_file(path)
                self._workspace.message_shown.emit(_("Saved {file}.").format(file=path))
                return True
        return False

    def may_replace(self, document: Document) -> bool:
        if not document.is_modified:
            return True
        save, discard = _("Save"), _("Don't save")
        question = _("Save the changes to {name}?").format(name=shortened(document.name))
        detail = _("Otherwise they are lost.")
        answer = ask(self._window, question, detail, save, discard, _("Cancel"))
        return self.save(document) if answer == save else answer == discard

    def may_close(self) -> bool:
        for document in self._workspace.documents.values():
            if not self.may_replace(document):
                return False
            if (set_aside := document.set_aside) and set_aside.text != set_aside.saved_text:
                document.swap("")
                if not self.may_replace(document):
                    return False
        return self.may_replace(self._workspace.world)

    def offer_drafts(self, drafts: Drafts) -> None:
        """Offer the work that a crash left. One draft can be restored; others wait their turn."""
        restore, discard, is_restored = _("Restore"), _("Discard"), False
        for folder in drafts.abandoned():
            with self.reporting(_("A draft could not be restored. It stays where it is.")):
                draft = None if is_restored else folder.read()
                if draft:
                    question = _("ExmoR did not close properly. Restore your unsaved work?")
                    names = ", ".join(map(shortened, draft.names))
                    answer = ask(self._window, question, names, restore, discard, _("Later"))
                    if is_restored := answer == restore:
                        drafts.restore(draft)
                    if answer == discard or (is_restored and drafts.save()):
                        folder.discard()
            folder.release()

    def _may_overwrite(self, document: Document) -> bool:
        if isinstance(document, WorldDocument):
            return True
        document.look_at_file()
        if not document.is_in_conflict:
            return True
        question = _("Another program has saved this file since you opened it.")
        detail, overwrite = _("Its changes would be lost."), _("Overwrite")
        return ask(self._window, question, detail, overwrite, _("Cancel")) == overwrite

    def make_room(self, level: Level, *, fuzzy: bool) -> bool:
        """Make way for a new text of that kind. Gives False if the user keeps the old one."""
        document = self._workspace.documents[level]
        was_fuzzy = document.is_fuzzy
        self._workspace.choose_kind(level, fuzzy=fuzzy)
        is_free = self.may_replace(document)
        if not is_free:
            self._workspace.choose_kind(level, fuzzy=was_fuzzy)
        return is_free

    def _folder(self, window: QWidget | None = None) -> Path:
        last = self._preferences.text(f"folder/{window.objectName()}") if window else ""
        if last and Path(last).is_dir():
            return Path(last)
        recent = [path.parent for path in self._preferences.recent_files if path.parent.is_dir()]
        return recent[0] if recent else Path.home()

    def choose(
        self,
        title: str,
        kinds: str,
        to_save: Path | None,
        parent: QWidget | None = None,
        *,
        adds: bool = False,
    ) -> Path | None:
        self._workspace.player.pause()  # the system's own dialogue would keep Esc from us
        start = to_save or self._folder(parent)
        dialogue = QFileDialog(parent or self._window, title, str(start), kinds)
        if to_save:
            dialogue.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialogue.setOption(QFileDialog.Option.DontConfirmOverwrite, adds)
            dialogue.setDefaultSuffix(to_save.suffix)
        else:
            dialogue.setFileMode(QFileDialog.FileMode.ExistingFile)
        path = Path(dialogue.selectedFiles()[0]) if dialogue.exec() else None
        dialogue.deleteLater()
        if path and parent:
            self.remember_folder(parent, path)
        return path

    @contextmanager
    def reporting(self, failure: str, parent: QWidget | None = None) -> Iterator[None]:
        try:
            yield
        except ExmorError as fault:
            ask(parent or self._window, failure, describe_fault(fault), _("OK"))


def _kind_of(document: Document) -> tuple[str, str]:
    """The file dialogue's filter, and the suffix."""
    if isinstance(document, WorldDocument):
        return _WORLDS, ".toml"
    if document.is_fuzzy:
        return _FUZZY, ".fis" if is_fis(plain(document.text)) else ".fcl"
    return _RULES, ".rules"


def _file_name(name: str) -> str:
    return re.sub(r"[^\w.-]+", "-", name.lower())
