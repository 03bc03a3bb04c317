"""The names that learning platforms give to the files and folders of one class.

A student chooses only the end of such a name. So each pattern takes the shortest start that fits,
and the platform that explains the most names wins over any that a student imitates.
"""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import exmor.classroom.handins.words as words
from exmor.classroom.handins.claims import Claim
from exmor.classroom.handins.nodes import Node, tidy
from exmor.text.diagnostics import ExmorError
from exmor.text.textfile import decoded

TITLES = {
    "moodle": "Moodle",
    "canvas": "Canvas",
    "blackboard": "Blackboard",
    "brightspace": "Brightspace",
    "ilias": "ILIAS",
    "itslearning": "itslearning",
    "teams": "Teams",
    "github": "GitHub Classroom",
    "google": "Google Classroom",
}

# People name their own files and folders like these too.
UNSURE = ("canvas", "ilias", "itslearning")

_MOODLE = re.compile(r"(?P<who>.*?)_(?P<id>\d+)_assignsubmission_[a-z\d]*_?(?P<own>.*)")
_CANVAS = re.compile(
    r"(?:(?P<early>LATE_)?anon_(?P<anon>[A-Za-z\d]{5})"
    r"|(?P<who>[^\s.A-Z]*?)_(?P<late>LATE_|late_)?(?P<id>\d+))"
    r"_(?:(?P<file>\d+)_(?P<own>.*)|(?:text|link)\.html)"
)
_BLACKBOARD = re.compile(r"(?P<stem>.+?_.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?P<own>.*)")
_BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<who>.+?) ?- (?P<time>(?:(?! - ).)*?\d{4}.*?)(?: - (?P<own>.*))?"
)
_ILIAS = re.compile(r"(?P<last>[^_]+)_(?P<first>[^_]+)_(?P<login>.+)_(?P<id>\d+)")
_ITSLEARNING = re.compile(r"(?P<last>[^,()]+), (?P<first>[^,()]+) \((?P<id>[^()]+)\)")
_MONTHS = (
    *("jan|ene", "f[eé][bv]", "m[aä]r|mrt", "a[pbv]r", "ma[yi]|mei", "jun|juin", "jul|juil"),
    *("aug|ago|ao", "sep", "o[ck]t", "nov", "d[eé][cz]|dic"),
)


def by_platform(nodes: list[Node]) -> list[Claim]:
    """The owners of those neighbours that one platform has named, if any has."""
    nodes = [each for each in nodes if not each.is_litter]
    sure = [list(find(nodes)) for find in (_moodle, _blackboard, _brightspace)]
    # The unsure ones must explain most of the names.
    likely = [list(find(nodes)) for find in (_canvas, _ilias, _itslearning)]
    enough = sum(each.is_folder or not words.is_stray(each.name) for each in nodes) / 2
    fitting = sure + [found for found in likely if len(found) >= enough]
    return max(fitting, key=lambda found: (len(found), sum(len(c.own_name) for c in found)))


def _shared_start(names: list[str], separator: str) -> str:
    """The longest start of all these names that ends in the separator."""
    first, last = min(names), max(names)
    starts = (first[: cut.end()] for cut in re.finditer(separator, first))
    return max((start for start in starts if last.startswith(start)), default="")


def _matches(pattern: re.Pattern[str], nodes: list[Node]) -> list[tuple[Node, re.Match[str]]]:
    return [(each, found) for each in nodes if (found := pattern.fullmatch(each.name))]


def _claim(node: Node, platform: str, number: str, name: str, written: str) -> Claim:
    name = name.strip() or number
    key = f"{platform}:{number}"
    return Claim(node, key, name, id=number, platform=platform, platform_name=written)


def _moodle(nodes: list[Node]) -> Iterator[Claim]:
    matches = _matches(_MOODLE, nodes)
    groups = _moodle_groups({found["who"] for _, found in matches})
    names: dict[str, str] = {}
    for node, found in matches:
        who, group = found["who"], groups.get(found["who"], "")
        name = who[len(group) + 1 :] if group else who
        claim = _claim(node, "moodle", found["id"], name, who)
        if names.setdefault(claim.key, who) != who:  # two downloads in one folder
            claim = replace(claim, key=f"{claim.key}:{who}")
        yield replace(claim, group=group, own_name=found["own"])


def _moodle_groups(names: set[str]) -> dict[str, str]:
    """The group in each "Group-Student". A hyphen is also a part of many a name."""
    starts = {name: [name[: cut.start()] for cut in re.finditer("-(?=.)", name)] for name in names}
    uses = Counter(start for each in starts.values() for start in each)
    named = {n: [s for s in each if words.GROUP.fullmatch(s)] for n, each in starts.items()}
    shared = {
        name: [s for s in reversed(each) if uses[s] > 1 and " " in name[len(s) :]]
        for name, each in starts.items()
    }
    if all(starts.values()) and (any(named.values()) or any(shared.values())):
        return {name: (named[name] + shared[name] + starts[name])[0] for name in names}
    return {name: found[0] for name, found in named.items() if found}


def _canvas(nodes: list[Node]) -> Iterator[Claim]:
    matches = _matches(_CANVAS, nodes)
    if not _is_canvas([found for _, found in matches if not found["anon"]]):
        return
    for node, found in matches:
        who = found["who"] if found["id"] else f"anon_{found['anon']}"
        claim = _claim(node, "canvas", found["id"] or found["anon"], who, who)
        is_late = bool(found["late"] or found["early"])
        yield replace(claim, is_late=is_late, own_name=found["own"] or "")


def _is_canvas(matches: list[re.Match[str]]) -> bool:
    """Whether the numbers are those of students and files, and not a year or a sheet's number."""
    people = {(found["who"], found["id"]) for found in matches}
    files = {(found["file"], found["id"]) for found in matches if found["file"]}
    if len(people) != len({number for _, number in people}):
        return False
    if len(files) > 1 and 2 * len({file for file, _ in files}) <= len(files):
        return False
    if all(re.fullmatch(r"20\d\d", number) for _, number in people) and len(people) == 1:
        return False
    names = {who for who, _ in people}
    is_a_title = len(names) == 1 and (len(people) > 2 or re.search(r"\d", min(names)))
    is_a_date = files and all(re.fullmatch(r"\d\d?", file) for file, _ in files) and len(people) < 2
    return not (is_a_title and any(names)) and not is_a_date


def _blackboard(nodes: list[Node]) -> Iterator[Claim]:
    matches = _matches(_BLACKBOARD, nodes)
    receipts = {found["stem"]: _receipt(node) for node, found in matches if found["own"] == ".txt"}
    stems = {found["stem"]: found["stem"].replace(" ", "_") for _, found in matches}
    # Both the title and the login may hold an underscore. A receipt tells where they meet.
    logins = {s: login for s, (_, login) in receipts.items() if s.endswith(f"_{login}")}
    titles = {stems[stem][: -len(login)] for stem, login in logins.items()}
    if len(set(stems.values())) > 1 and not titles:
        titles = {_shared_start(list(stems.values()), "_")}
    for node, found in matches:
        stem = found["stem"]
        cuts = [len(title) for title in titles if stems[stem].startswith(title)]
        cut = max([stem.index("_") + 1, *cuts])
        login = logins.get(stem) or stem[cut:] or stem
        name = receipts[stem][0] if stem in logins else login
        yield replace(
            _claim(node, "blackboard", login, name, login),
            assignment=stem[: -len(login) - 1].replace("_", " ") if logins else None,
            attempt=tuple(map(int, found["time"].split("-"))),
            own_name=found["own"].removeprefix("_"),
            is_receipt=found["own"] == ".txt",
        )


def _receipt(node: Node) -> tuple[str, str]:
    """The name and the login. Only the first line is safe from what the student types."""
    with suppress(ExmorError):
        first = decoded(node.head).lstrip().partition("\n")[0].strip()[:300]
        if found := re.fullmatch(r"[^:]+: *(.+) \(([^()]+)\)", first):
            return tidy(found[1]), found[2]
    return "", ""


def _brightspace(nodes: list[Node]) -> Iterator[Claim]:
    for node, found in _matches(_BRIGHTSPACE, nodes):
        claim = _claim(node, "brightspace", found["id"], found["who"], found["who"])
        yield replace(claim, attempt=_moment(found["time"]), own_name=found["own"] or "")


def _moment(text: str) -> tuple[int, ...]:
    """A sort key for a time such as "Oct 3, 2026 915 PM" or "3. Oktober 2026 2115"."""
    text = text.lower()
    numbers = [int(digits) for digits in re.findall(r"[0-9]{1,9}", text)]
    month = next((n for n, name in enumerate(_MONTHS) if re.search(rf"\b(?:{name})", text)), None)
    if month is None or len(numbers) < 3:
        return tuple(numbers)
    day, year, *clock = numbers
    hour, minute = divmod(clock[0], 100) if len(clock) == 1 else clock[:2]
    if half := re.search(r"([ap])\.?m\b", text):
        hour = hour % 12 + 12 * (half[1] == "p")
    return year, month, day, hour, minute


def _ilias(nodes: list[Node]) -> Iterator[Claim]:
    return _last_and_first(_ILIAS, "ilias", nodes)


def _itslearning(nodes: list[Node]) -> Iterator[Claim]:
    return _last_and_first(_ITSLEARNING, "itslearning", nodes)


def _last_and_first(pattern: re.Pattern[str], platform: str, nodes: list[Node]) -> Iterator[Claim]:
    matches = _matches(pattern, [each for each in nodes if each.is_folder or each.fault])
    are_people = any(words.is_person(f"{m['first']} {m['last']}".title()) for _, m in matches)
    if are_people and len({found["id"] for _, found in matches}) == len(matches):
        for node, found in matches:
            name = f"{found['first']} {found['last']}"
            yield _claim(node, platform, found["id"], name, node.name)


def by_github(parent: Node, folders: list[Node]) -> list[Claim]:
    """The owners of repositories named "assignment-login", if that is what these are."""
    names = [each.name for each in folders]
    start = parent.name.removesuffix("submissions")
    if start == parent.name or not all(name.startswith(start) for name in names):
        start = _shared_start(names, "-") if len(names) > 1 else ""
        if not (parent.name.startswith(start) or words.ASSIGNMENT.fullmatch(start)):
            return []
    if not start.endswith("-") or any(name[len(start) :].isdigit() for name in names):
        return []
    logins = [name[len(start) :] for name in names]
    return [_claim(f, "github", n, n, n) for f, n in zip(folders, logins, strict=True)]


def by_google(claim: Claim) -> Claim:
    """A loose file under the student's name, if it is "Name - title" or "title - Name"."""
    first, *others = words.title(claim.node.name).split(" - ")
    names = [each for each in (first, *others[-1:]) if words.is_person(each)]
    if not others or len(names) != 1:
        return claim
    return replace(claim, name=names[0], platform="google", platform_name=names[0])
