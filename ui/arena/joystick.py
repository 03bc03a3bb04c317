"""Driving by arrow keys. The user has the wheels for as long as a key is held."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from ..model.workspace import Workspace

_COMMANDS: dict[int, tuple[str, str]] = {
    Qt.Key.Key_Up: ("v", "speed.fast"),
    Qt.Key.Key_Down: ("v", "speed.back"),
    Qt.Key.Key_Left: ("phi", "turn.r_fast"),
    Qt.Key.Key_Right: ("phi", "turn.l_fast"),
}


class Joystick:
    """Turns the arrow keys that are held into a command for the robot."""

    def __init__(self, workspace: Workspace) -> None:
        self._session, self._player = workspace.session, workspace.player
        self._held: set[int] = set()
        self._was_running = False

    def take(self, event: QKeyEvent, *, is_down: bool) -> bool:
        """Handle a key event, and tell whether it was an arrow key."""
        key = event.key()
        if key in _COMMANDS and not event.isAutoRepeat():
            self._hold(self._held | {key} if is_down else self._held - {key})
        return key in _COMMANDS

    def let_go(self) -> None:
        self._hold(set())

    def _hold(self, keys: set[int]) -> None:
        if keys == self._held:
            return
        if not self._held:
            self._was_running = self._player.is_running
        self._held = keys
        choices = self._session.choices
        values, outputs = choices.context.values(choices.level).merged(), {"v": 0.0, "phi": 0.0}
        for output, name in map(_COMMANDS.__getitem__, keys):
            outputs[output] += values[name]
        self._session.steer(outputs if keys else None)
        if keys and not self._player.is_running:
            self._player.run()
        elif not keys and not self._was_running:
            self._player.pause()
