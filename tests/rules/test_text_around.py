"""Words around the rules cost nothing, and nothing that looks like a rule is lost in silence."""

import subprocess
import sys

import pytest

from exmor.text.textfile import read_text
from helpers import check, errors, sample, warnings

RULES = "0: alpha<-10; v=0, phi=hard_right; #1\n1: rho>near; v=fast; v=slow\n"
WORDS = [
    "Kind regards,\nMax",
    "Sent from my iPhone",
    "Ida Roos <ida@example.org>",
    "From: Ida <ida@example.org>\nSent: Monday; 3 May\nSubject: my left turn",
    "Week 3\n======",
    "== Week 3 ==",
    "-- \nIda\n+49 171 5550123",
    "```",
    "14:30",
    "09:15 Uhr, 3.5.2027",
    "4711001",
    "Thanks ;)",
    ";-)",
    "Ida <3",
    "and thanks for the help!",
    "It was hard; I hope that it works",
    "I chose v=fast because it saves time.",
    "https://example.org/view.php?id=3",
    "www.example.org/?id=3",
    "On Monday, Ms Lee wrote:\n> Please hand in your rules.\n>",
    "Group #3",
    "Robot -> goal",
    "谢谢老师",
]


def code(text):
    return [line for line in check(text).tidied().splitlines() if line[:2] not in ("", "//")]


def severities(text):
    return {str(each.severity) for each in check(text).diagnostics}


def lines_with(form):
    return "".join(form.format(line) + "\n" for line in RULES.splitlines())


@pytest.mark.parametrize("words", WORDS)
@pytest.mark.parametrize(
    "form", ["{words}\n{rules}", "{rules}{words}", "{words}\n\n{rules}\n{words}"]
)
def test_words_earn_a_note_and_are_kept_as_comments(words, form):
    text = form.format(words=words, rules=RULES)
    assert severities(text) == {"note"}
    assert code(text) == code(RULES)
    tidied = check(text).tidied()
    assert all(f"// {line.strip()}" in tidied for line in words.split("\n"))
    assert check(tidied).tidied() == tidied and not severities(tidied)


@pytest.mark.parametrize("words", WORDS)
def test_words_between_rules_are_an_error(words):
    assert errors(RULES.replace("\n", f"\n{words}\n", 1))


@pytest.mark.parametrize(
    "slip",
    [
        *("2 v=fast", "2 #1", "2. pass", "Rule 2: v=0", "2 v fast", "2: fats", "2:", "v fsat"),
        *("phi", "phi hard_left", ", phi 3", "* 2", "+ alpha", "cm", "5", "alpah>3; v=0; v=1"),
        *("fast: 80", "goal.near 120", "if alpha>10 then turn around to the goal"),
        *("Thanks\n, phi=3", "2, #1", "2a: #1", "-2: v=0", "goal.near) = 120"),
    ],
)
def test_a_slip_below_the_rules_stays_an_error(slip):
    assert errors(RULES + slip)


def test_a_numbered_heading_is_a_title_only_where_it_cannot_be_a_rule():
    assert code("1: Homework\n" + RULES) == code(RULES)
    assert errors("0: fats\n1: v=fast")
    assert errors("2: fats\n1: #2")


@pytest.mark.parametrize(
    "text",
    [
        *map(lines_with, ["> {}", ">> {}", "• {}", "- {}", "> * {}", '"{}"', "“{}”", "`{}`"]),
        f"```{RULES.strip()}```",
        "Hi,\n> // mine\n>\n> " + RULES.replace("\n", "\n> ").replace("; #1", ";\n>   #1"),
        RULES.replace("<", "&lt;").replace(">", "&#62;").replace(" ", "&nbsp;"),
        RULES.replace("_", "\\_").replace("#", "\\#"),
        RULES.replace("<-", "←"),
        RULES.replace("alpha", "α").replace("phi", "φ").replace("rho", "ρ"),
        RULES + "\x1a\n",
    ],
)
def test_pasted_rules_mean_the_same(text):
    assert code(text) == code(RULES)


def test_a_quoted_rule_never_joins_plain_ones():
    assert errors(RULES + "> 2: v=fast")


def test_a_greek_letter_that_the_file_defines_stays_its_own():
    assert code("α = 3\n0: phi=α") == ["α = 3", "0: phi=α"]


def test_places_are_the_authors():
    text = "> 0: α&gt;1, ρ&nbsp;≤ 9; phi=hard\\_lfet; v=0"
    (fault,) = errors(text)
    assert text[fault.column - 1 :][: fault.length] == "hard\\_lfet"
    (fault,) = errors("0: rho=&lt;3; v=0; v=1")
    assert fault.fix.apply("0: rho=&lt;3; v=0; v=1") == "0: rho<=3; v=0; v=1"


@pytest.mark.parametrize(
    "first",
    ["#0: #1", "# 0: rho<9; v=0; #1", "#0 v=0", "0 #1", "Rule 0: #1", "0) #1", "0, #1", "fast: 80"],
)
def test_an_ignored_rule_keeps_its_meaning_and_earns_a_warning_with_a_fix(first):
    text = f"{first}\n1: v=fast\n"
    (warning,) = warnings(text)
    assert warning.line == 1 and "ignored" in warning.message
    assert code(text)[-1] == "1: v=fast"
    fixed = warning.fix.apply(text)
    assert code(fixed)[0].startswith(("0: ", "fast = 80"))


@pytest.mark.parametrize(
    "first", ["// 0: v=0", "#1: v=slow", "# 2: v=0", "#0: my first try", "Rule 1: drive on"]
)
def test_what_is_clearly_put_aside_earns_no_warning(first):
    assert not warnings(f"{first}\n1: v=fast\n")


@pytest.mark.parametrize("text", ["#0: v=fast", "// 0: v=fast", "0 pass"])
def test_an_ignored_rule_is_the_error_where_there_is_no_other(text):
    (fault,) = errors(text)
    assert not errors(fault.fix.apply(text))


@pytest.mark.parametrize(
    ("end", "cause"),
    [(".\n", "full stop"), (",\n", "comma"), (" go on\n", "Words follow"), (" ", "new rule")],
)
def test_text_after_a_jump_is_named_and_mended(end, cause):
    text = RULES.replace("#1\n", f"#1{end}")
    (fault,) = errors(text)
    assert cause in fault.message
    assert not errors(fault.fix.apply(text))


def test_no_typed_sample_fails_in_silence(tmp_path):
    subprocess.run([sys.executable, sample("handins/make_typed.py"), tmp_path], check=True)
    for path in tmp_path.iterdir():
        text = read_text(path)
        if not severities(text) & {"error", "warning"}:
            assert [line[:2] for line in code(text)] == ["0:", "1:", "2:"], path.name
