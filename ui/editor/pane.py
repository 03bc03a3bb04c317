"""The editor as a whole: a tab for each level, with its text, its remarks and its problems."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from exmor.fuzzy.check import CheckedFuzzy
from exmor.levels import Level
from exmor.text.diagnostics import Diagnostic, shortened
from exmor.text.source import Place

from ..common.i18n import _
from ..common.widgets import Banner, as_menu_text, as_tooltip, fill_layout
from ..common.words import level_name
from ..fuzzy.binding import BindingDialogue
from ..model.document import RuleDocument
from ..model.workspace import Workspace
from .kind import KindSwitch
from .problems import Problems
from .text import RuleText

_STAND_INS = {
    Level.MAP: _("Level 2 drives. Write a rule in place of pass, and yours will."),
    Level.EXPLORE: _("The paper's explorer drives, with level 4. Replace pass to write your own."),
}


class Page(QWidget):
    """One level's tab: its banners, its text and its list of problems."""

    def __init__(self, document: RuleDocument, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._workspace = document, workspace
        self.text = RuleText(document, workspace.session)
        self.problems = Problems(document)
        use_level = partial(workspace.choose_level, document.level)
        self._unused = Banner({_("Use them"): use_level})
        self._guarding = Banner({_("Run them alone"): use_level})
        self._scripted = Banner({_("Use the rules"): lambda: workspace.session.choose(script=None)})
        self._unbound = Banner({_("Bind variables…"): self.bind_variables})
        load_theirs = partial(document.settle_conflict, takes_file=True)
        keep_mine = partial(document.settle_conflict, takes_file=False)
        self._conflict = Banner({_("Load theirs"): load_theirs, _("Keep mine"): keep_mine})
        column = QVBoxLayout(self)
        column.setSpacing(0)
        banners = self._unused, self._scripted, self._guarding, self._unbound, self._conflict
        fill_layout(column, *banners, self.text, self.problems, margins=(0, 0, 0, 0))
        self.setFocusProxy(self.text)
        self.problems.picked.connect(self._go_to)
        self.problems.fix_requested.connect(self._mend)
        document.changed.connect(self._update_banners)
        document.rechecked.connect(self._update_banners)
        workspace.session.chosen.connect(self._update_banners)
        self._update_banners()

    def go_to_next_problem(self) -> None:
        placed = [each for each in self._document.checked.diagnostics if each.line]
        here = self.text.textCursor().selectionStart()
        later = [
            each for each in placed if self.text.cursor_at(_place(each)).selectionStart() > here
        ]
        if placed:
            self._go_to((later or placed)[0])

    def mend_nearest_problem(self) -> None:
        line = self.text.textCursor().blockNumber() + 1
        mendable = [each for each in self._document.checked.diagnostics if each.fix]
        if mendable:
            self._mend(min(mendable, key=lambda each: abs((each.line or 0) - line)))

    def toggle_breakpoint(self) -> None:
        self.text.toggle_breakpoint(self.text.textCursor().blockNumber() + 1)

    def tidy(self) -> None:
        document = self._document
        if document.is_checked and not document.first_error:
            document.replace_text(document.checked.tidied())
        else:
            self._workspace.message_shown.emit(_("Only rules with no errors can be tidied."))

    def bind_variables(self) -> None:
        document = self._document
        checked = document.checked
        if not (isinstance(checked, CheckedFuzzy) and checked.reasoner and document.is_checked):
            message = _("Only a fuzzy controller with no errors has variables to bind.")
            self._workspace.message_shown.emit(message)
            return
        dialogue = BindingDialogue(checked, self)
        if dialogue.exec() and checked is document.checked:  # its file may have been loaded anew
            document.replace_text(dialogue.bound_text())
        dialogue.deleteLater()

    def _go_to(self, found: Diagnostic) -> None:
        self.text.go_to(_place(found))

    def _mend(self, found: Diagnostic) -> None:
        if found.fix and self._document.is_checked:
            self._document.replace_text(found.fix.apply(self._document.text))
            self.text.setFocus()

    def _update_banners(self) -> None:
        choices = self._workspace.session.choices
        level, chosen = self._document.level, level_name(choices.level)
        unused = _("These rules are not in use at level {level}.").format(level=chosen)
        if level not in choices.platform.levels:
            unused = _("These rules are for another robot. They wait until you open it again.")
        is_chosen = level is choices.level
        if is_chosen:
            unused = _STAND_INS.get(level, "")
        if is_chosen and level is Level.EXPLORE and choices.strategy:
            unused = _("A strategy in Python explores, so these rules are not in use.")
        self._unused.say("" if choices.uses(level) else unused)
        is_offered = level in choices.platform.levels
        self._unused.buttons[_("Use them")].setVisible(is_offered and not is_chosen)
        is_guard = level is not choices.driver and choices.uses(level)
        guarding = _("These rules guard level {level}.").format(level=chosen)
        self._guarding.say(guarding if is_guard else "")
        script = choices.script if level is choices.driver else None
        scripted = _("{name} drives, which is written in Python.")
        self._scripted.say(scripted.format(name=Path(script.name).name) if script else "")
        is_unbound = not self._document.checked.controller and not self._document.first_error
        unbound = _("This controller is not joined to the robot yet.")
        self._unbound.say(unbound if is_unbound else "")
        conflict = _("Another program has saved this file, and you have changes too.")
        self._conflict.say(conflict if self._document.is_in_conflict else "")


class EditorPane(QTabWidget):
    """The tab widget that holds a page for each level."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(documentMode=True)
        self._workspace = workspace
        self._levels = list(workspace.documents)
        self.pages = {level: Page(each, workspace) for level, each in workspace.documents.items()}
        for level, page in self.pages.items():
            self.addTab(page, "")
            workspace.documents[level].changed.connect(self._name_tabs)
            workspace.documents[level].rechecked.connect(self._name_tabs)
        self.kind = KindSwitch(workspace)
        self.setCornerWidget(self.kind)
        self._follow()
        self.currentChanged.connect(lambda index: workspace.show(self._levels[index]))
        workspace.shown.connect(self._follow)
        workspace.robot_changed.connect(self._name_tabs)

    @property
    def page(self) -> Page:
        return self.pages[self._workspace.document.level]

    def use_look(self) -> None:
        for page in self.pages.values():
            page.text.use_look()
            page.problems.use_look()

    def _follow(self) -> None:
        self.setCurrentWidget(self.page)
        self._name_tabs()

    def _name_tabs(self) -> None:
        for index, (level, document) in enumerate(self._workspace.documents.items()):
            # Five tabs have room for one name only.
            is_named = document is self._workspace.document and not document.is_default
            name = f": {shortened(document.name, 18)}" if is_named else ""
            mark = " •" if document.unsaved_texts else ""
            mark += _(" (error)") if document.first_error else ""
            is_offered = level in self._workspace.session.choices.platform.levels
            self.setTabVisible(index, is_offered or bool(document.unsaved_texts))
            self.setTabText(index, as_menu_text(f"{level_name(level)}{name}{mark}"))
            self.setTabToolTip(index, as_tooltip(str(document.path or document.name)))


def _place(found: Diagnostic) -> Place:
    return Place(found.line or 1, found.column or 1, found.length)
