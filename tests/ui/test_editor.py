from PySide6.QtCore import QMimeData, QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from exmor.text.source import Place
from helpers import written
from student import LEFT


def problems(student):
    rows = student.window.editor.page.problems
    return (
        [label.text() for label in rows.widget().findChildren(QLabel)] if rows.isVisible() else []
    )


def underlined(student):
    marks = student.editor.extraSelections()
    return [m.cursor.selectedText() for m in marks if m.format.underlineStyle().value]


def point_at(student, line, column):
    return student.editor.cursorRect(student.editor.cursor_at(Place(line, column, 0))).center()


def test_an_edit_takes_effect_while_the_robot_drives(student):
    student.click("Run")
    student.until(lambda: student.run.truth.path_length > 5)
    edited_at = student.run.ticks
    student.write("0: v=40")
    student.until(lambda: student.run.ticks > edited_at + 3)
    speeds = student.session.timeline.history.series("v", edited_at - 1, edited_at + 3)
    assert list(speeds) == [96, 40, 40, 40]
    assert student.player.is_running


def test_a_broken_rule_leaves_the_last_good_ones_in_charge_until_it_is_mended(student):
    student.write("0: v=slow")
    student.click("Run")
    student.retype("slow", "fsat")
    assert underlined(student) == ["fsat"]
    assert "fsat is unknown" in problems(student)[0]
    assert "last good rules" in student.advice
    student.until(lambda: student.run.ticks > 3)
    assert student.session.lookahead.verdict.outputs["v"] == 56

    student.click("Write fast")
    assert (student.text, problems(student), underlined(student)) == ("0: v=fast", [], [])
    assert student.session.lookahead.verdict.outputs["v"] == 96
    student.press("Ctrl+Z")
    assert student.text == "0: v=fsat"


def test_pasted_text_is_kept_and_its_faults_are_found_in_place(student):
    pasted = QMimeData()
    pasted.setText("// 😀\r\n0:\u00a0rho≤5; v=😀; v=fsat // <b>")
    student.press("Ctrl+A")
    QApplication.clipboard().setMimeData(pasted)
    student.press("Ctrl+V")
    assert underlined(student) == ["😀", "fsat"]
    student.press("F8", "F8")
    assert student.editor.textCursor().selectedText() == "fsat"
    student.press("Ctrl+.")
    assert student.text == "// 😀\n0:\u00a0rho≤5; v=😀; v=fast // <b>"


def test_completion_shows_which_way_a_name_turns(student):
    student.write("0: phi")
    student.press("=")
    offers = student.editor.completer.completionModel()
    assert [offers.index(0, column).data() for column in (0, 1)] == [
        "to_left",
        "35 deg/s, turns left",
    ]
    student.press("H", "Down", "Return", "Return")
    assert student.text == "0: phi=hard_right\n"


def test_hovering_explains_a_name(student):
    student.write("0: ir0<near; phi=l_slow; v=1")
    said = [student.editor.explanation_at(point_at(student, 1, c) + QPoint(3, 0)) for c in (8, 23)]
    assert said == ["sensor.near: 25 mm", "turn.l_slow: -35 deg/s, turns right"]


def test_the_path_is_lit_with_its_values_and_counted_in_the_margin(student):
    student.write("0: t<0.12; v=slow; #1\n1: rear>close; v=fast; v=0")
    student.step(5)
    assert [mark.cursor.selectedText() for mark in student.editor.extraSelections()] == [
        *("t<0.12", "#1", "rear>close", "v=fast")
    ]
    assert [rule.values for rule in student.editor.lit] == ["0.25 < 0.12", "50 > 10"]
    assert [student.editor.gutter.hit_label(rule) for rule in (0, 1)] == ["3/2", "2/0"]


def test_a_breakpoint_pauses_before_its_rule_acts(student):
    student.write("0: t<1; v=slow; #1\n1: t<2; v=fast; v=back")
    QTest.mouseClick(student.editor.gutter, LEFT, pos=QPoint(5, point_at(student, 2, 1).y()))
    assert student.run_to_the_end()[1] == 1
    assert "breakpoint on rule 1" in student.advice
    assert student.run_to_the_end()[1] == 2
    student.editor.setFocus()
    student.press("F9")
    assert student.run_to_the_end()[0] == "stuck"


def test_tidying_can_be_undone(student):
    student.write("0 : V = 5")
    student.press("Ctrl+Shift+F")
    assert student.text == "0: v=5\n"
    student.press("Ctrl+Z")
    assert student.text == "0 : V = 5"


def test_a_long_file_is_checked_without_holding_up_the_keys(student, tmp_path):
    chain = "".join(f"{n}: rho<{n + 1}; v={n % 90}; #{n + 1}\n" for n in range(400))
    student.open(written(tmp_path / "long.rules", chain + "400: v=7"))
    student.press("Ctrl+End")
    student.type("2")
    assert not student.workspace.document.is_checked
    student.until(lambda: student.session.lookahead.verdict.outputs["v"] == 72)


def test_rules_that_are_not_in_use_say_so(student):
    tabs = student.window.editor.tabBar()
    QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(1).center())
    student.click("Use them")
    assert student.window.controls.level.currentText() == "2 Move"
