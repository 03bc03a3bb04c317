import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from exmor.levels import Level
from exmor_ui.model.drafts import DraftFolder
from helpers import check, example, exmor_json, fcl, written
from student import answering

FOREIGN = fcl(
    Gap="RANGE := (0 .. 5); TERM wide := (2, 0) (5, 1);",
    z="TERM go := 1; DEFAULT := 0;",
    rules="IF Gap IS wide THEN z IS go",
)


def test_a_level_keeps_its_tree_and_its_fuzzy_controller(student):
    student.retype("v=fast, phi=0", "v=120")
    tree = student.text
    student.click("Fuzzy")
    assert student.text == example("fuzzy-approach")
    student.retype("TERM fast := fast", "TERM fast := 144")
    student.click("Tree")
    assert student.text == tree
    student.click("Fuzzy")
    assert "144" in student.text
    with answering("Don't save", "Cancel") as asked:
        assert not student.window.close()
    assert "curve-to-goal" in asked[1]


def test_a_draft_holds_both(start, home):
    student = start()
    student.write("0: v=rho")
    student.click("Fuzzy")
    student.retype("TERM fast := fast", "TERM fast := 144")
    student.window.drafts.save()
    draft = DraftFolder(next(home.glob("drafts/*/draft.toml")).parent).read()
    later = start()
    later.window.drafts.restore(draft)
    assert "144" in later.text
    later.click("Tree")
    assert later.text == "0: v=rho"


def test_preview_rewind_and_the_command_agree(student):
    student.click("Fuzzy")
    previewer = student.workspace.previewer
    student.until(lambda: previewer.previous and previewer.latest is not previewer.previous)
    foretold = student.workspace.previewer.latest.experiment.time
    first = student.run_to_the_end()
    student.press(*["Shift+F10"] * 30)
    assert student.run_to_the_end() == first
    assert first[1] == foretold == exmor_json("run", "fuzzy-approach", "--world", "arena")["time_s"]


def test_strengths_stand_beside_the_rules_and_the_plots_are_live(student):
    student.menu("Examples", "Level 2, fuzzy")
    assert student.session.choices.level is Level.MOVE
    plots = student.panel("Fuzzy").plots
    student.step(173)
    front = student.run.inputs["front"]
    assert 25 < front < 50
    share = (front - 25) / 25
    assert [student.editor.gutter.hit_label(rule) for rule in (1, 2)] == [
        f"{1 - share:.2f}",
        f"{share:.2f}",
    ]
    assert (plots["front"].value, plots["v"].value) == (front, pytest.approx(56 + 40 * share))
    assert list(plots["v"].outline[1]) == pytest.approx([1 - share, share])


def test_dragging_a_corner_rewrites_the_text_as_one_edit(student):
    student.click("Fuzzy")
    plot = student.panel("Fuzzy").plots["rho"]
    student.drag(plot.to_screen(150, 0).toPoint(), plot.to_screen(100, 0.5).toPoint(), plot)
    assert "TERM near := (close, 1) (100, 0.5);" in student.text
    assert student.run.setup.controllers[Level.APPROACH].text == student.text
    student.drag(plot.to_screen(100, 0.5).toPoint(), plot.to_screen(-500, 0.5).toPoint(), plot)
    assert "TERM near := (close, 1) (50, 0.5);" in student.text  # not past its neighbour
    student.press("Ctrl+Z", "Ctrl+Z")
    assert student.text == example("fuzzy-approach")


def test_the_surface_shows_an_output_over_two_inputs(student):
    student.click("Fuzzy")
    panel = student.panel("Fuzzy")
    panel.tabs.setCurrentIndex(1)
    student.choose(panel.surface.output, "v")
    student.until(
        lambda: panel.surface.picture.surface and panel.surface.picture.surface.output == "v"
    )
    surface = panel.surface.picture.surface
    assert surface.axes == ["alpha", "rho"]
    assert (surface.heights[-1, 20], surface.heights[-1, 0], surface.heights[0, 30]) == (96, 0, 0)
    panel.grab()


def test_a_foreign_controller_is_bound_in_a_dialogue_and_says_when_no_rule_fires(student, tmp_path):
    student.open(written(tmp_path / "theirs.fcl", FOREIGN))
    assert "Bind the variables" in student.advice

    def fill_in():
        dialogue = QApplication.activeModalWidget()
        for row, source, factor in (
            (dialogue.inputs["Gap"], "front", 0.1),
            (dialogue.outputs["v"], "z", 80),
        ):
            student.choose(row.source, source)
            row.factor.setValue(factor)
        student.click("OK", dialogue)

    QTimer.singleShot(50, fill_in)
    student.click("Bind variables…")
    student.refocus()
    assert student.text == "// bind: Gap = front * 0.1\n// bind: v = z * 80\n" + FOREIGN
    student.step(240)
    assert student.advice == "1 Avoid: no rule fires for z, and its DEFAULT applies."
    assert student.run.truth.collisions == 0


def test_the_options_reach_a_fuzzy_controller_and_its_export(student, tmp_path):
    student.menu("Examples", "Level 2, fuzzy")
    student.press("Ctrl+,")
    student.window.options.fields["speed.fast"].setValue(40)
    assert student.session.lookahead.verdict.outputs["v"] == 40
    with answering(tmp_path / "copy"):
        student.menu("File", "Save a copy as plain FCL")
    assert (
        check((tmp_path / "copy.fcl").read_text()).require().decide({"front": 50}, {}).outputs["v"]
        == 40
    )


def test_completion_offers_a_variables_terms(student):
    student.click("Fuzzy")
    student.retype("IS left THEN", "IS")
    student.press("Space", "Down", "Return")
    assert "RULE 1 : IF alpha IS ahead phi" in student.text
