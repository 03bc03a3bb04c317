"""The panels, the options, and how the window looks."""

import json
import os
import subprocess
import sys

import pytest
from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.mofile import write_mo
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

from exmor.levels import Level
from exmor_ui.common.theme import DARK, LIGHT
from helpers import PROJECT, exmor_json, written
from student import answering

LISTS_ITS_TEXTS = """
import json
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QPushButton
from exmor_ui.app import open_window

application = QApplication([])
window = open_window()
window.show_options()
window.docks["levels"].open()
parts = [*window.findChildren(QAction), *window.findChildren(QPushButton), window.coach]
print(json.dumps([part.text() for part in parts]))
"""


def set_value(student, key, number):
    field = student.window.options.fields[key]
    field.selectAll()
    QTest.keyClicks(field, str(number))
    QTest.keyClick(field, Qt.Key.Key_Return)


def test_the_stack_chooses_a_level_and_shows_who_is_in_charge(student):
    panel = student.panel("Levels")
    student.click("2 Move")

    def states():
        return [layer.state.text() for layer in panel.layers.values()]

    assert states() == ["stands by", "in charge", "", "", ""]
    student.step(180)
    assert states() == ["in charge", "stands by", "", "", ""]
    student.click("Let level 1 step in")
    student.step(40)
    assert student.run.truth.collisions == 1


def test_the_diagram_lights_the_live_path(student):
    chart = student.panel("Diagram").chart
    student.write("0: t<0.1; v=slow; #1\n1: t<9; v=fast; v=0")

    def lit():
        return [box.text for box in chart.boxes if chart.is_lit(box)]

    assert lit() == ["0: t<0.1", "v=slow"]
    student.step(2)
    assert lit() == ["0: t<0.1", "1: t<9", "v=fast"]


def test_the_robot_picture_names_each_sensor_with_its_reading(student):
    picture = student.panel("Sensors").picture
    student.drag((120, 90), (400, 40))
    captions = picture.captions()
    assert captions[0] == "ir0\n50"
    assert int(captions[5].removeprefix("ir5\n")) == pytest.approx(15, abs=3)


def test_plots_follow_the_chosen_signals(student):
    panel = student.panel("Plots")
    student.write("0: v=100*t")
    panel.choices["t"].trigger()
    panel.choices["phi"].trigger()
    student.step(4)
    assert set(panel.curves) == {"v", "front", "t"}
    assert list(panel.curves["v"].getData()[1]) == pytest.approx([0, 5, 10, 15])


def test_help_follows_its_links(student):
    student.press("F1")
    panel = student.window.docks["help"].panel
    assert "Your first rule" in panel.browser.toPlainText()
    panel.browser.anchorClicked.emit(QUrl("files.md#settings"))
    assert panel.pages.currentText() == "Worlds and other files"
    assert panel.browser.textCursor().block().text() == "Settings"
    assert 0 <= panel.browser.cursorRect().top() < 10


def test_named_values_apply_at_once_per_level_and_reach_the_command_line(student, start):
    student.write("0: rho>0; v=fast; v=0")
    student.press("Ctrl+,")
    options = student.window.options
    set_value(student, "speed.fast", 200)
    assert student.session.lookahead.verdict.outputs["v"] == 200
    student.choose(options.level, "2 Move")
    set_value(student, "speed.fast", 16)
    assert student.session.lookahead.verdict.outputs["v"] == 200
    student.choose(options.level, "All levels")
    assert options.remarks["speed.fast"].text() == "For 2 Move it is 16."

    assert exmor_json("run", "--level", "move", "--time-limit", "10")["path_mm"] == pytest.approx(
        160, abs=1
    )
    assert start().session.choices.context.values(Level.AVOID).merged()["speed.fast"] == 200
    student.click("Back to the defaults", options)
    assert student.session.lookahead.verdict.outputs["v"] == 96


def test_unreadable_settings_are_named_and_never_overwritten(start, home):
    home.mkdir()
    written(home / "settings.toml", "[values]\nspeed.fsat = 1")
    with answering("OK") as asked:
        student = start()
    assert "Did you mean fast?" in asked[0]
    student.press("Ctrl+,")
    set_value(student, "speed.slow", 8)
    assert "fsat" in (home / "settings.unreadable.toml").read_text()


def test_layout_theme_and_text_size_are_remembered(start):
    student = start()
    size = student.editor.font().pointSizeF()
    student.panel("Sensors")
    student.menu("View", "Theme", "Dark")
    student.press("Ctrl+=", "Ctrl+=")
    student.window.close()
    again = start()
    assert again.window.docks["robot"].isVisible()
    assert again.editor.palette().base().color().name() == DARK.base
    assert again.editor.font().pointSizeF() == pytest.approx(1.3 * size, rel=0.02)


def test_with_every_panel_open_it_fits_a_small_screen(student):
    student.press("Ctrl+E")
    for dock in student.window.docks.values():
        student.panel(dock.windowTitle())
    needed = student.window.minimumSizeHint()
    assert needed.width() <= 1340 and needed.height() <= 700


@pytest.mark.parametrize("colours", [LIGHT, DARK])
def test_text_stands_out_from_its_background(colours):
    def luminance(name):
        linear = [((part + 0.055) / 1.055) ** 2.4 for part in QColor(name).getRgbF()[:3]]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    for ink in ("text", "faint", "accent", "error", "warning", "keyword", "value"):
        for paper in (colours.base, colours.window):
            darker, lighter = sorted(map(luminance, (getattr(colours, ink), paper)))
            assert lighter / darker >= 4.5, ink


def test_a_catalogue_translates_the_window(home):
    catalogue, folder = Catalog("de"), home / "locale" / "de" / "LC_MESSAGES"
    for _, _, message, *_ in extract_from_dir(PROJECT / "ui"):
        catalogue.add(message, f"«{message}»")
    folder.mkdir(parents=True)
    with (folder / "exmor.mo").open("wb") as file:
        write_mo(file, catalogue)
    command, german = [sys.executable, "-c", LISTS_ITS_TEXTS], {**os.environ, "LANGUAGE": "de"}
    texts = json.loads(subprocess.run(command, env=german, capture_output=True, check=True).stdout)
    assert len(texts) > 70
    # Examples, robots and exercises are named by their files.
    exercises = (*(f"&{n} " for n in range(1, 10)), "1&0 ")
    examples = (*(f"Level {n}" for n in range(1, 6)), "Khepera", "e-puck", *exercises)
    assert [t for t in texts if t and "«" not in t and not t.startswith(examples)] == []
