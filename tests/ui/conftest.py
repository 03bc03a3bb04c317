import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from exmor_ui.app import open_window
from student import Student


@pytest.fixture
def start(qtbot, home):
    """Opens a window. All are torn down with no questions asked."""
    windows = []

    def start_window(path=None):
        windows.append(window := open_window(path))
        window.resize(1340, 700)  # Qt's stand-in for a screen is smaller than any real one
        window.resizeDocks([window.arena.parent()], [670], Qt.Orientation.Horizontal)
        return Student(window, qtbot)

    yield start_window
    for window in windows:
        window.workspace.player.pause()
        window.workspace.connection.hang_up_and_wait()
        window.workspace.course.marker.cancel()
        window.drafts.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def student(start):
    return start()
