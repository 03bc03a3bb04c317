"""Seeded random rule sets, against a naive evaluator that knows nothing of the product."""

import operator
import re
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exmor.data import EXAMPLES
from exmor.rules.formatter import format_rules
from helpers import check, check_with_the_map, example, tree

COMPARE = {
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
# Constants are even, so these inputs try every constant and both its sides.
GRID = [{"rho": rho, "alpha": alpha} for rho in range(12) for alpha in range(-11, 12)]


class RandomRules:
    """Each piece is made twice: as text, and as a plain function of the inputs and memory."""

    def __init__(self, seed, arithmetic=True):
        self.random, self.arithmetic = Random(seed), arithmetic
        self.outcomes, self.comments, self.rules = {}, [], {}
        self.count = self.random.randint(1, 6)
        lines = [self.rule(number) for number in range(self.count)]
        self.random.shuffle(lines)
        marked = "var n = 2\n" + "".join(lines)
        # «key» stands before each comparison, to tell where in the text it ends up.
        self.places, self.text = {}, ""
        for index, piece in enumerate(re.split("[«»]", marked)):
            if index % 2:
                above = self.text.split("\n")
                self.places[len(above), len(above[-1]) + 1] = int(piece)
            else:
                self.text += piece

    def value(self, depth=0):
        pick = self.random.choice
        kind = pick(["input", "input", "number", "abs", "pair", "memory"][: 6 - 3 * (depth > 1)])
        if kind == "input":
            name = pick(["rho", "alpha"])
            return pick([name, name.upper()]), lambda known: known[name]
        if kind == "number":
            return self.number()
        if kind == "memory":
            return "n", lambda known: known["n"]
        (a, one), (b, other) = self.value(depth + 1), self.value(depth + 1)
        if kind == "abs":
            return f"abs( {a})", lambda known: abs(one(known))
        forms = [("min({} ,{})", min), ("max({}, {})", max)]
        if self.arithmetic:
            forms += [("({} + {})", operator.add), ("({}-{})", operator.sub)]
            forms += [("{}*{}", operator.mul), ("-({}+{})", lambda x, y: -x - y)]
        form, function = pick(forms)
        return form.format(a, b), lambda known: function(one(known), other(known))

    def number(self):
        number = self.random.randrange(-8, 10, 2)
        return str(number), lambda known: number

    def comparison(self):
        sign, (a, one) = self.random.choice(list(COMPARE)), self.value()
        b, other = self.number() if self.random.random() < 0.8 else self.value()
        key = len(self.outcomes)
        seen = self.outcomes[key] = set()

        def test(known):
            seen.add(result := COMPARE[sign](one(known), other(known)))
            return result

        return f"«{key}»{a} {sign}{b}", test

    def condition(self, depth=0):
        kind = self.random.choice(["plain", "plain", "not", "and", "or"][: 5 - 3 * (depth > 1)])
        if kind == "plain":
            return self.comparison()
        a, one = self.condition(depth + 1)
        if kind == "not":
            return f"not {a}", lambda known: not one(known)
        b, other = self.condition(depth + 1)
        if kind == "or":
            return f"({a} OR {b})", lambda known: one(known) or other(known)
        joint = self.random.choice([" , ", " and ", " ,\n  "])
        return f"({a}{joint}{b})", lambda known: one(known) and other(known)

    def branch(self, number):
        remember, keep = self.value() if self.random.random() < 0.2 else ("", None)
        remember = remember and f"n={remember} , "
        if number + 1 < self.count and self.random.random() < 0.6:
            target = self.random.randrange(number + 1, self.count)
            return f"{remember}#{target}", (keep, target)
        if self.random.random() < 0.1:
            return f"{remember}pass", (keep, None)
        text, speed = self.value()
        return f"{remember}v={text}", (keep, speed)

    def line_end(self):
        if self.random.random() < 0.6:
            return "\n"
        self.comments.append(f"{self.random.choice(['//', '#'])} Ü; #1 <{len(self.comments)}>")
        return self.random.choice([" {}\n", "\n{}\n", "\n\n\t{}\n"]).format(self.comments[-1])

    def rule(self, number):
        a, then = self.branch(number)
        if self.random.random() < 0.15:
            self.rules[number] = (lambda known: True), then, then
            return f"{number}:{a}{self.line_end()}"
        (condition, test), (b, otherwise) = self.condition(), self.branch(number)
        self.rules[number] = test, then, otherwise
        gap = self.random.choice([lambda: " ", self.line_end])
        return f"{number} : {condition};{gap()}{a};{gap()}{b}{self.line_end()}"

    def decide(self, inputs, memory=2):
        known, path, action = {**inputs, "n": memory}, [], 0
        while isinstance(action, int):
            path.append(action)
            test, then, otherwise = self.rules[action]
            keep, action = then if test(known) else otherwise
            if keep:
                known["n"] = keep(known)
        return action and {"v": action(known), "phi": 0}, path, known["n"]


def assert_agrees(controller, rules):
    for inputs in GRID[::7]:
        memory = {}
        decision = controller.decide(inputs, memory)
        found = decision.outputs, decision.path, memory.get("n", 2)
        assert found == rules.decide(inputs), rules.text


def test_the_evaluator_agrees_with_a_naive_one():
    for seed in range(400):
        rules = RandomRules(seed)
        assert_agrees(tree(rules.text), rules)


def test_format_keeps_meaning_and_comments_and_is_idempotent():
    for seed in range(400):
        rules = RandomRules(seed)
        tidy = format_rules(check(rules.text).statements)
        assert_agrees(tree(tidy), rules)
        assert [tidy.count(comment) for comment in rules.comments] == [1] * len(rules.comments)
        assert format_rules(check(tidy).statements) == tidy


def test_each_warning_about_a_path_is_right():
    judged = dict.fromkeys(["never true", "always true", "never reached", "no difference"], 0)
    for seed in range(800):
        rules = RandomRules(seed, arithmetic=seed % 4 == 0)
        cases = [(inputs, memory) for inputs in GRID for memory in (-3, 2)]
        answers = [rules.decide(*case) for case in cases]
        outcomes = {key: set(seen) for key, seen in rules.outcomes.items()}
        for warning in check(rules.text).diagnostics:
            kind = next((kind for kind in judged if kind in warning.message), None)
            if kind in ("never true", "always true"):
                seen = outcomes[rules.places[warning.line, warning.column]]
                assert (kind == "never true") not in seen, (rules.text, warning)
            elif kind == "never reached":
                number = int(warning.message.split()[1])
                assert all(number not in path for _, path, _ in answers), (rules.text, warning)
            elif kind:
                assert_test_can_be_dropped(rules, int(warning.quote.split()[0]), cases, answers)
            if kind:
                judged[kind] += 1
    assert min(judged.values()) >= 10, judged


def assert_test_can_be_dropped(rules, number, cases, answers):
    original = test, *branches = rules.rules[number]
    same = []
    for branch in branches:
        rules.rules[number] = test, branch, branch
        same.append([rules.decide(*case)[::2] for case in cases] == [a[::2] for a in answers])
    rules.rules[number] = original
    assert any(same), rules.text


def assert_is_answered(text):
    checked = check_with_the_map(text)
    lines = checked.source.text.split("\n")
    for found in checked.diagnostics:
        assert found.hint and found.render()
        if found.line:
            assert 1 <= found.column <= len(lines[found.line - 1]) + 1
        if found.fix:
            check_with_the_map(found.fix.apply(checked.source.text))
    assert bool(checked.controller) != any(d.severity == "error" for d in checked.diagnostics)
    if checked.controller:
        tidy = checked.tidied()
        again = check_with_the_map(tidy)
        assert again.tidied() == tidy, text
        assert again.require().rule_count == checked.controller.rule_count


PIECES = [
    *"0123456789;;;,,::##<>==()-+*/. \n\n\t\r!§°≤−{}\u200b\u00a0İß²٣😀\x00\x1c",
    *["and", " or ", "not ", "var ", "pass", "true", "min(", "//", "#1", "v=", "near", "cm", "e9"],
    *["goal.", "ir0", "\n1:", "rho<", "fast"],
]


@pytest.mark.parametrize("name", EXAMPLES.paths())
def test_mutated_text_gets_diagnostics_and_never_an_exception(name):
    random = Random(name)
    code = re.sub(r"(?m)^//.*\n", "", example(name))
    for _ in range(600):
        text = code
        for _ in range(random.randint(1, 4)):
            at = random.randrange(len(text) + 1)
            new = random.choice(["", *PIECES])
            text = text[:at] + new + text[at + random.choice([0, 0, 1, 3, 9]) :]
        assert_is_answered(text)


@settings(max_examples=1500)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=25).map(lambda p: "0:" + "".join(p)))
def test_random_text_gets_diagnostics_and_never_an_exception(text):
    assert_is_answered(text)


def test_format_tidies_spacing_case_and_titles():
    text = "My rules\n\n\n\nFAST=1 cm/s\n1 :V = Fast;\n0:RHO ≤ 5,ALPHA>−3 ;# 1 ;\n  v=0 # rest\n"
    assert format_rules(check(text).statements) == (
        "// My rules\n\nfast = 1cm/s\n1: v=fast\n0: rho<=5, alpha>-3; #1; v=0  # rest\n"
    )
