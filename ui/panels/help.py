"""The manual, inside the window. It is the same pages as in docs/."""

from importlib.resources import files

from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QComboBox, QTextBrowser

from ..common.i18n import _
from ..model.workspace import Workspace
from .panel import Panel

PAGES = {
    "rule-language.md": _("Writing rules"),
    "fuzzy.md": _("Fuzzy controllers"),
    "window.md": _("The window"),
    "levels.md": _("The levels"),
    "exploring.md": _("Maps, exploring and detours"),
    "simulator.md": _("The simulator"),
    "files.md": _("Worlds and other files"),
    "commands.md": _("The command line"),
}


class HelpPanel(Panel):
    """The panel that shows the manual's pages."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.pages, self.browser = QComboBox(), QTextBrowser(openLinks=False)
        self.pages.addItems(list(PAGES.values()))
        self.pages.activated.connect(lambda index: self.open(QUrl(list(PAGES)[index])))
        self.browser.anchorClicked.connect(self.open)
        self.column.addWidget(self.pages)
        self.column.addWidget(self.browser)
        self._page = next(iter(PAGES))
        self.use_look()

    def use_look(self) -> None:
        self.open(QUrl(self._page))

    def open(self, link: QUrl) -> None:
        self._page = link.path() or self._page
        page = files("exmor_docs").joinpath(self._page)
        if page.is_file():
            self.browser.setMarkdown(page.read_text(encoding="utf-8"))
            self.pages.setCurrentText(PAGES.get(self._page, ""))
            self._scroll_to(link.fragment())

    def _scroll_to(self, anchor: str) -> None:
        """Scroll to the heading that a link names. Qt gives the headings of Markdown no anchors."""
        document = self.browser.document()
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            if (
                block.blockFormat().headingLevel()
                and block.text().lower().replace(" ", "-") == anchor
            ):
                # Coming from below leaves the heading at the top.
                self.browser.moveCursor(QTextCursor.MoveOperation.End)
                self.browser.setTextCursor(QTextCursor(block))
