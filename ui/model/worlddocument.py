"""The world as a file: where it came from, and the edits that can be undone."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from exmor.sim.world import World
from exmor.sim.worldfile import write_world

from .session import Session


class WorldDocument(QObject):
    """The current world with its file and its undo stack.

    Moving the robot or the goal outside the world editor does not count as unsaved work.
    """

    loaded = Signal()
    renamed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.path: Path | None = None
        self.edits = QUndoStack(self)
        self._session = session

    @property
    def world(self) -> World:
        return self._session.choices.world

    @property
    def name(self) -> str:
        return self.path.name if self.path else self.world.name

    @property
    def is_modified(self) -> bool:
        return not self.edits.isClean()

    def load(self, world: World, path: Path | None = None) -> None:
        self._session.choose(world=world)
        self._session.reset()
        self.path = path
        self.edits.clear()
        self.loaded.emit()

    def edit(self, before: World, after: World) -> None:
        """Make a change that can be undone."""
        if after != before:
            self.edits.push(_Edit(self._session, before, after))

    def save(self, path: Path) -> None:
        """Write the world. Under a new path, it takes the file's name and loses its description."""
        world = self.world
        if path != self.path:
            world = replace(world, name=path.stem, description="")
        write_world(path, world)
        self._session.choose(world=world)
        self.path = path
        self.edits.setClean()
        self.renamed.emit()


class _Edit(QUndoCommand):
    def __init__(self, session: Session, before: World, after: World) -> None:
        super().__init__()
        self._session, self._before, self._after = session, before, after

    def redo(self) -> None:
        self._session.choose(world=self._after)

    def undo(self) -> None:
        self._session.choose(world=self._before)
