"""Unsaved work, written out every few seconds so that a crash loses none of it.

Each window has a draft of its own, and holds a lock on it. A draft whose lock is free was left by
a window that did not close.
"""

import os
import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from exmor.controllers.settings import user_folder
from exmor.levels import Level
from exmor.sim.world import World
from exmor.sim.worldfile import read_world, write_world
from exmor.text.diagnostics import ExmorError
from exmor.text.tomlfile import read_toml, write_toml

from ..common.i18n import _
from .document import TextState
from .workspace import Workspace

FORMAT = 1
_MILLISECONDS_BETWEEN_SAVES = 2000


@dataclass(frozen=True)
class DraftText:
    """One level's unsaved text, with the text of its file."""

    level: Level
    name: str
    path: str
    text: str
    saved_text: str


@dataclass(frozen=True)
class Draft:
    """All unsaved work of one window."""

    level: Level
    texts: tuple[DraftText, ...]
    world: World | None
    world_path: str

    @property
    def names(self) -> list[str]:
        return [each.name for each in self.texts] + ([self.world.name] if self.world else [])


class DraftFolder:
    """The folder that holds one draft, and the lock on it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = QLockFile(f"{path}.lock")
        self._lock.setStaleLockTime(0)  # stale only once its process is gone, however old it is

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def discard(self) -> None:
        shutil.rmtree(self.path, ignore_errors=True)
        self.release()

    def write(self, draft: Draft) -> None:
        with suppress(OSError):  # the save then fails, and names the cause
            self.path.mkdir(parents=True, exist_ok=True)
        self.claim()
        items: dict[str, object] = {"level": draft.level}
        if draft.world:
            write_world(self.path / "world.toml", draft.world)
            items["world_path"] = draft.world_path
        items["rules"] = [vars(each) for each in draft.texts]
        write_toml(self.path / "draft.toml", FORMAT, items)

    def read(self) -> Draft:
        table = read_toml(self.path / "draft.toml", "draft", FORMAT)
        table.allow("level", "world_path", "rules")
        texts = tuple(
            DraftText(
                Level(entry.choice("level", Level, "")),
                *map(entry.text, ("name", "path", "text", "saved_text")),
            )
            for entry in table.tables("rules")
        )
        world = read_world(self.path / "world.toml") if "world_path" in table else None
        level = Level(table.choice("level", Level, ""))
        return Draft(level, texts, world, table.text("world_path", ""))


class Drafts(QObject):
    """Saves this window's draft on a timer, and finds those that other windows left."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._own = DraftFolder(user_folder() / "drafts" / os.urandom(6).hex())
        self._written: Draft | None = None
        self._timer = QTimer(self, interval=_MILLISECONDS_BETWEEN_SAVES)
        self._timer.timeout.connect(self.save)
        self._timer.start()

    def abandoned(self) -> list[DraftFolder]:
        """The drafts that no window holds, newest first. They are claimed, so release each."""
        with suppress(OSError):
            files = sorted(self._own.path.parent.glob("*/draft.toml"), key=os.path.getmtime)
            folders = [DraftFolder(file.parent) for file in reversed(files)]
            return [each for each in folders if each.path != self._own.path and each.claim()]
        return []

    def save(self) -> bool:
        """Write the draft, and tell whether all unsaved work is now in it."""
        draft = self._unsaved_work()
        try:
            if draft and draft != self._written:
                self._own.write(draft)
            elif self._written and not draft:
                self._own.discard()
        except ExmorError as fault:
            message = _("No draft is being kept. {why}").format(why=fault.summary)
            self._workspace.message_shown.emit(message)
            return False
        self._written = draft
        return True

    def restore(self, draft: Draft) -> None:
        """Open a draft as unsaved edits on top of the files, which stay as they are."""
        workspace = self._workspace
        for each in draft.texts:
            document = workspace.documents[each.level]
            if document.is_modified:  # by this draft, which holds both of the level's texts
                document.swap("")
            path = Path(each.path) if each.path else None
            state = TextState(each.text, each.saved_text, each.name, path, is_default=False)
            document.resume(state)
        if draft.world:
            workspace.world.load(draft.world, Path(draft.world_path) if draft.world_path else None)
            workspace.world.edits.resetClean()
        workspace.choose_level(draft.level)
        if draft.texts:
            workspace.show(draft.texts[0].level)

    def close(self) -> None:
        self._timer.stop()
        self._own.discard()

    def _unsaved_work(self) -> Draft | None:
        workspace = self._workspace
        texts = tuple(
            DraftText(level, state.name, str(state.path or ""), state.text, state.saved_text)
            for level, document in workspace.documents.items()
            for state in document.unsaved_texts
        )
        world = workspace.world.world if workspace.world.is_modified else None
        if not texts and not world:
            return None
        return Draft(workspace.session.choices.level, texts, world, str(workspace.world.path or ""))
