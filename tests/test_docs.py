"""The manual's examples work, and its links lead somewhere."""

import re
import shlex

import pytest

from exmor.controllers.settings import read_settings
from exmor.course.exercisefile import read_exercise
from exmor.sim.worldfile import read_world
from helpers import PROJECT, check, exmor, write_python_examples, written

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]


def blocks(kind, pages=PAGES):
    texts = (page.read_text(encoding="utf-8") for page in pages)
    return [block for text in texts for block in re.findall(rf"(?s)```{kind}\n(.*?)```", text)]


def numbers(text):
    return {name: float(value) for name, value in re.findall(r"(\w+)=(-?[\d.]+)", text)}


@pytest.mark.parametrize("text", blocks("rules"))
def test_a_rule_example_does_what_its_comments_say(text):
    checked = check(text)
    promised = re.findall(r"// (error|warning): (.*)", text)
    assert len(checked.diagnostics) == len(promised)
    for found, (severity, words) in zip(checked.diagnostics, promised, strict=True):
        assert found.severity == severity
        assert words in f"{found.message} {found.hint}"
    memory = {}
    for given, answer in re.findall(r"// (.*) gives (.*)", text):
        outputs = checked.controller.decide(numbers(given), memory).outputs
        assert outputs == (None if answer == "pass" else {"v": 0, "phi": 0} | numbers(answer))


@pytest.mark.parametrize("text", blocks("fcl"))
def test_a_fuzzy_example_does_what_its_comments_say(text):
    checked = check(text)
    assert checked.diagnostics == ()
    for given, answer in re.findall(r"// (.*) gives (.*)", text):
        outputs = checked.controller.decide(numbers(given), {}).outputs
        assert outputs == pytest.approx({"v": 0, "phi": 0} | numbers(answer))


def test_the_file_examples_open(tmp_path):
    texts = blocks("toml", [PROJECT / "docs" / name for name in ("files.md", "teaching.md")])
    world, settings, exercise = (written(tmp_path / f"{i}.toml", t) for i, t in enumerate(texts))
    (lab,) = blocks("toml", [PROJECT / "docs" / "labs.md"])
    assert read_exercise(written(tmp_path / "lab.toml", lab)).solution.name == "pledge.rules"
    assert len(read_world(world).obstacles) == 2
    assert read_exercise(exercise).limits == {"v": 96, "phi": 35}
    assert read_settings(settings).at("avoid") == {"speed.fast": 120, "sensor.near": 30}


@pytest.mark.parametrize("line", "".join(blocks("console")).splitlines())
def test_a_command_example_succeeds(line, tmp_path):
    write_python_examples(tmp_path)
    arguments = shlex.split(line.removeprefix("exmor ").removeprefix("python start.py "), True)
    assert exmor(*arguments, cwd=tmp_path).stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
