"""The menus, and so the list of all that the window can do."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QInputDialog, QMenu

from exmor import __version__
from exmor.behaviours.navigation.routing import LARGEST_SECTOR, SMALLEST_SECTOR, Detour, Routing
from exmor.course.exercise import LARGEST_SEED
from exmor.course.exercisefile import read_exercise
from exmor.data import EXAMPLES, EXERCISES, ROBOTS, headline
from exmor.plugins.loading import PluginKind, installed
from exmor.robot.profile import read_profile
from exmor.sim.noise import Noise

from ..common.i18n import _
from ..common.widgets import action, as_menu_text, ask
from ..course.opening import ExerciseOpener
from ..window import Window

_Choice = TypeVar("_Choice")


def add_menus(window: Window) -> None:
    for title, fill in (
        (_("&File"), _file),
        (_("&Edit"), _edit),
        (_("&Run"), _run),
        (_("&World"), _world),
        (_("Ro&bot"), _robot),
        (_("E&xamples"), _examples),
        (_("&Class"), _class),
        (_("&View"), _view),
        (_("&Help"), _help),
    ):
        fill(window.menuBar().addMenu(title), window)


def _add(menu: QMenu, text: str, do: Callable[[], object], *keys: str) -> QAction:
    menu.addAction(made := action(menu, text, do, *keys))
    return made


def _add_choice(
    menu: QMenu,
    options: Mapping[_Choice, str],
    current: Callable[[], _Choice | None],
    choose: Callable[[_Choice], object],
) -> None:
    """Add options of which one is ticked. The tick is set as the menu opens, so it is never old."""
    group = QActionGroup(menu)
    group.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
    for option, text in options.items():
        choice = group.addAction(_add(menu, text, partial(choose, option)))
        choice.setCheckable(True)

    def tick() -> None:
        for option, choice in zip(options, group.actions(), strict=True):
            choice.setChecked(option == current())

    menu.aboutToShow.connect(tick)


def _file(menu: QMenu, window: Window) -> None:
    files, workspace = window.files, window.workspace
    _add(menu, _("&New rules"), partial(_new_rules, window), "Ctrl+N")
    _add(menu, _("&Open…"), window.opener.choose_and_open, "Ctrl+O")
    recent = menu.addMenu(_("Open &recent"))
    menu.aboutToShow.connect(partial(_list_recent, recent, window))
    menu.addSeparator()
    _add(menu, _("&Save"), window.save, "Ctrl+S")
    save_as = partial(files.save, asks_where=True)
    _add(menu, _("Save rules &as…"), lambda: save_as(workspace.document), "Ctrl+Shift+S")
    _add(menu, _("Save a &copy as plain FCL…"), files.export_fcl)
    _add(menu, _("Save the &map…"), files.save_map)
    _add(menu, _("Save the r&un…"), files.save_run)
    _add(menu, _("Back to the &built-in rules"), files.restore_built_in)
    menu.addSeparator()
    _add(menu, _("&Quit"), window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)


def _new_rules(window: Window) -> None:
    if window.files.new_rules():
        window.editor.page.text.select_last_line()  # so that typing replaces the sample rule


def _list_recent(menu: QMenu, window: Window) -> None:
    menu.clear()
    for path in window.preferences.recent_files:
        _add(menu, as_menu_text(str(path)), partial(window.opener.open, path))
    menu.setEnabled(not menu.isEmpty())


def _edit(menu: QMenu, window: Window) -> None:
    editor = window.editor
    _add(menu, _("&Undo"), lambda: window.undoable().undo(), "Ctrl+Z")
    _add(menu, _("&Redo"), lambda: window.undoable().redo(), "Ctrl+Shift+Z", "Ctrl+Y")
    menu.addSeparator()
    _add(menu, _("Cu&t"), lambda: editor.page.text.cut(), "Ctrl+X")
    _add(menu, _("&Copy"), lambda: editor.page.text.copy(), "Ctrl+C")
    _add(menu, _("&Paste"), lambda: editor.page.text.paste(), "Ctrl+V")
    menu.addSeparator()
    _add(menu, _("Complete the &word"), lambda: editor.page.text.completer.offer(), "Ctrl+Space")
    _add(menu, _("&Next problem"), lambda: editor.page.go_to_next_problem(), "F8")
    _add(menu, _("&Mend the nearest problem"), lambda: editor.page.mend_nearest_problem(), "Ctrl+.")
    _add(menu, _("T&idy the rules"), lambda: editor.page.tidy(), "Ctrl+Shift+F")
    menu.addSeparator()
    _add(menu, _("&Bind variables…"), lambda: editor.page.bind_variables())
    _add(menu, _("Named &values…"), window.show_options, "Ctrl+,")


def _run(menu: QMenu, window: Window) -> None:
    controls, editor = window.controls, window.editor
    session, player = window.workspace.session, window.workspace.player
    menu.addActions([controls.run, controls.step, controls.stop, controls.reset])
    _add(menu, _("Step &back"), lambda: player.seek(session.timeline.now - 1), "Shift+F10")
    _add(menu, _("Set or clear a break&point"), lambda: editor.page.toggle_breakpoint(), "F9")
    menu.addSeparator()
    _add(menu, _("&Drive by hand"), window.arena.view.start_manual_drive, "Ctrl+D")
    menu.addSeparator()
    _routing(menu, window)
    noises = {
        Noise.OFF: _("&Off"),
        Noise.REALISTIC: _("&Realistic"),
        Noise.WORN: _("&Worn"),
        Noise.HARSH: _("&Harsh"),
    }
    noise = menu.addMenu(_("&Noise"))
    _add_choice(
        noise, noises, lambda: session.choices.noise, lambda each: session.choose(noise=each)
    )
    noise.addSeparator()
    _add(noise, _("&Seed…"), partial(_ask_for_seed, window))
    _disable_in_fixed_world(window, noise)


def _routing(menu: QMenu, window: Window) -> None:
    session, choose = window.workspace.session, window.workspace.choose_routing

    def ask_for_sector() -> None:
        limits = session.choices.sector or Routing.sector, SMALLEST_SECTOR, LARGEST_SECTOR
        question = _("A sector's side, in mm:")
        size, is_given = QInputDialog.getDouble(window, "ExmoR", question, *limits, 0)
        if is_given:
            choose(sector=size)

    detours = {
        Detour.NONE: _("&None"),
        Detour.BUG0: _("Bug &0"),
        Detour.BUG2: _("Bug &2"),
        Detour.PLAN: _("&Plan on the map"),
    }
    detour, exploring = menu.addMenu(_("De&tour")), menu.addMenu(_("E&xploring"))
    _add_choice(detour, detours, lambda: session.choices.detour, lambda each: choose(detour=each))
    _add(exploring, _("&Sector size…"), ask_for_sector)
    exploring.addSeparator()
    _add_choice(
        exploring,
        {False: _("&Correct the drift"), True: _("As in the &paper")},
        lambda: session.choices.uncorrected,
        lambda each: choose(uncorrected=each, strategy=None),
    )
    _disable_in_fixed_world(window, detour, exploring)


def _disable_in_fixed_world(window: Window, *menus: QMenu) -> None:
    """Grey the menus out while the trials set the world."""
    session = window.workspace.session
    for menu in menus:
        session.chosen.connect(lambda m=menu: m.setEnabled(not session.choices.platform.sets_world))


def _ask_for_seed(window: Window) -> None:
    session, question = window.workspace.session, _("The same seed gives the same noise:")
    current = session.choices.seed
    seed, is_given = QInputDialog.getInt(window, "ExmoR", question, current, 0, LARGEST_SEED)
    if is_given:
        session.choose(seed=seed)


def _world(menu: QMenu, window: Window) -> None:
    files, editing = window.files, window.arena.edit_world
    _disable_in_fixed_world(window, menu)
    menu.addAction(editing)
    _add(menu, _("&New world"), lambda: editing.setChecked(True) if files.new_world() else None)
    _add(menu, _("Random &room…"), partial(files.generate_world, "room"))
    _add(menu, _("Random &maze…"), partial(files.generate_world, "maze"))
    _add(menu, _("&Open a world, maze or ROS map…"), window.opener.choose_and_open)
    menu.addSeparator()
    colours = {1.0: _("&White"), 0.5: _("&Grey"), 0.15: _("&Black")}
    _lighting(menu, window, _("Wall &colour"), "reflectance", colours)
    _lighting(menu, window, _("&Light"), "daylight", {0.0: _("&Darkness"), 1.0: _("Day&light")})
    menu.addSeparator()
    menu.addAction(window.save_world)
    _add(menu, _("Save world &as…"), lambda: files.save(window.workspace.world, asks_where=True))


def _lighting(
    menu: QMenu, window: Window, title: str, key: str, options: Mapping[float, str]
) -> None:
    session = window.workspace.session

    def choose(value: Any) -> None:
        session.choose(world=replace(session.choices.world, **{key: value}))

    _add_choice(menu.addMenu(title), options, lambda: getattr(session.choices.world, key), choose)


def _robot(menu: QMenu, window: Window) -> None:
    workspace = window.workspace
    _add(menu, _("&Connect a real robot…"), window.docks["link"].open)
    _add(menu, _("Back to the &simulator"), workspace.return_to_simulator)
    menu.addSeparator()
    names = {path: read_profile(path).name for path in ROBOTS.paths().values()}

    def model() -> Path | None:
        in_use = workspace.session.choices.context.robot.name
        return next((path for path, name in names.items() if name == in_use), None)

    _add_choice(menu.addMenu(_("&Model")), names, model, window.opener.open)
    _add(menu, _("&Open a profile…"), window.opener.choose_and_open)
    _add(menu, _("Ca&librate the sensors…"), window.robots.calibrate_sensors)
    _add(menu, _("Calibrate the &wheels…"), window.robots.calibrate_wheels)


def _examples(menu: QMenu, window: Window) -> None:
    for path in EXAMPLES.paths().values():
        _add(menu, as_menu_text(headline(path).rstrip(".")), partial(window.opener.open, path))


def _class(menu: QMenu, window: Window) -> None:
    course = window.workspace.course
    for number, path in enumerate(EXERCISES.paths().values(), start=1):
        key = f"{number // 10 or ''}&{number % 10}"
        _add(menu, f"{key} {read_exercise(path).name}", partial(window.opener.open, path))
    _add(menu, _("&Open an exercise…"), window.opener.choose_and_open)
    labs = menu.addMenu(_("L&abs"))

    def list_labs() -> None:
        labs.clear()
        opener = ExerciseOpener(window.workspace, window.files)
        for name in sorted(installed(PluginKind.LAB)):
            _add(labs, "&" + as_menu_text(name.capitalize()), partial(opener.open_lab, name))

    labs.aboutToShow.connect(list_labs)
    menu.addSeparator()
    in_exercise = [
        _add(menu, _("Check &my solution"), course.check, "F6"),
        _add(menu, _("&Leave the exercise or lab"), course.leave),
    ]

    def enable() -> None:
        for each in in_exercise:
            each.setEnabled(course.exam is not None)

    course.changed.connect(enable)
    enable()
    menu.addSeparator()
    _add(menu, _("Mark and &compare a class…"), window.show_classroom)


def _view(menu: QMenu, window: Window) -> None:
    view = window.arena.view
    for number, dock in enumerate(window.docks.values(), start=1):
        dock.toggleViewAction().setShortcut(f"Ctrl+{number}" if number < 10 else "")
        menu.addAction(dock.toggleViewAction())
    menu.addSeparator()
    preview = _add(menu, _("&Preview"), view.toggle_preview)
    preview.setCheckable(True)
    preview.setChecked(view.shows_preview)
    _add(menu, _("Zoom &in"), partial(view.zoom, 1.25), "Ctrl+I")
    _add(menu, _("Zoom &out"), partial(view.zoom, 0.8), "Ctrl+Shift+I")
    _add(menu, _("Show the &whole world"), view.fit, "Ctrl+0")
    menu.addSeparator()
    _add(menu, _("&Larger text"), partial(window.change_text_size, 1), "Ctrl++", "Ctrl+=")
    _add(menu, _("&Smaller text"), partial(window.change_text_size, -1), "Ctrl+-")
    themes = {"system": _("As the &system"), "light": _("&Light"), "dark": _("&Dark")}
    submenu = menu.addMenu(_("&Theme"))
    _add_choice(submenu, themes, lambda: window.preferences.theme, window.change_theme)


def _help(menu: QMenu, window: Window) -> None:
    _add(menu, _("&Manual"), window.docks["help"].open, "F1")
    about = f"ExmoR {__version__}", _("Write a few rules, and watch a Khepera robot obey them.")
    entry = _add(menu, _("&About"), lambda: ask(window, *about, _("OK")))
    entry.setMenuRole(QAction.MenuRole.AboutRole)
