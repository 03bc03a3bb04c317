"""What a file's or a folder's name says about it, in the languages that courses mostly use."""

import re

CONTROLLER_ENDING = re.compile(r"(?i)\.(?:rules?|fcl|fis|py)(?:\.txt)?$")
ARCHIVE_ENDING = re.compile(r"(?i)(?:\.tar)?\.(?:zip|7z|rar|tar|gz|bz2|xz|tgz|tbz2?|txz)$")
MEDIA_ENDING = re.compile(
    r"(?i)\.(?:jpe?g|png|gif|bmp|svg|hei[cf]|webp|tiff?|mp[34]|mov|avi|webm)$"
)
BACKUP = re.compile(r"(?i)(?:~|\.(?:bak|backup|old|orig|swp|tmp|save)\d*(?:\.\w+)?)$|#$")
README = re.compile(r"(?i)(?:read[ _-]?me|liesmich|licen[cs]e|requirements)\b")

_SECTION = "klasse|klasa|klas|classe|clase|class|section|period|kurs|course|form|year|jahrgang"
_ASSIGNMENT = (
    "week|woche|semaine|semana|blatt|[üu]e?bungsblatt|aufgabe|hausaufgabe|assignment|exercise"
    "|[üu]e?bung|homework|hw|task|lab|sheet|lesson|unit"
)
_WRAPPER = (
    "abgaben|einreichungen|submissions|hand-?ins|student work|students|sch[üu]e?ler|downloads?"
    "|export|ungrouped"
)
_GROUP = "gruppe|group|groupe|grupo|grupa|gruppo|groep|team|equipo"
_OTHER = (
    "goal|rules?|regeln|robot(?:er|ik|ics)?|final|version|copy|kopie|new|neu|old|alt|my|meine?"
    "|folder|ordner|files?|dateien|l[öo]e?sung|solution|abgabe|project|projekt|informatik|notes"
)
SECTION = re.compile(
    rf"(?i)(?:{_SECTION})(?:[ _-]*\d{{1,2}}[ _.-]?[a-z\d]?|[ _-]+[a-z]\d?)?|\d{{1,2}}[ _.-]?[a-z]"
)
ASSIGNMENT = re.compile(rf"(?i)(?:{_ASSIGNMENT})[ _-]*(\d{{1,3}})(?!\d).*")
WRAPPER = re.compile(rf"(?i)(?:.*[ _-])?(?:{_WRAPPER})")
GROUP = re.compile(rf"(?i)(?:.*[ _-])?(?:{_GROUP})(?:[ _-]*\d+[a-z]?|[ _][^\W\d]+)")
_NO_NAME = re.compile(rf"(?i){_SECTION}|{_ASSIGNMENT}|{_WRAPPER}|{_GROUP}|{_OTHER}")
_PROJECT = re.compile(
    r"(?i)src|source|code|docs?|doku|lib|bin|build|data|tests?|examples?|backups?|drafts?|img"
    r"|images?|pictures?|bilder|plots?|screenshots?|videos?|worlds?|work|try|attempt|versuch|part"
    r"|teil|starter|material|report"
)
_LIST_ENDING = re.compile(
    r"(?i)\.(?:xlsx?|ods|numbers|[ct]sv|json|toml|ya?ml|xml|ini|cfg|log|exmor)$"
)
_LIST = re.compile(
    r"(?i)index|teilnehmer\w*|participants|roster|grades|marks|noten\w*|(?:klassen)?liste?|logo"
    rf"|report|feedback|manifest|instructions|notes|aufgabenstellung|(?:{_ASSIGNMENT})[ _-]*\d*"
)
_OTHER_ENDING = re.compile(r"(?i)(?<=.)\.(?:docx?|odt|rtf|pdf|html?|md|pages)$")


def title(name: str) -> str:
    """A file's name without the endings that say nothing."""
    for ending in (ARCHIVE_ENDING, MEDIA_ENDING, _OTHER_ENDING):
        name = ending.sub("", name) or name
    return re.sub(r"(?i)(?<=.)(\.(rules?|fcl|fis|py))?(\.txt)?$", "", name, count=1)


def is_person(name: str) -> bool:
    """Whether it reads like a full name, such as "Anna Albers", "Albers, Anna" or "王小明"."""
    words = [word for word in re.split(r"[ ,_]+", name) if word]
    if not words or any(_NO_NAME.fullmatch(word) for word in words):
        return False
    if not all(re.sub(r"[-'’.]", "", word).isalpha() for word in words):
        return False
    if name.lower() == name.upper():  # a script with no capitals
        return len(name) > 1
    return 1 < len(words) < 7 and sum(word[0].isupper() for word in words) > 1


def is_login(name: str) -> bool:
    """Whether it may be a first name or a login, unlike "src", "v2" or "Week 3"."""
    first = re.match(r"[^\W\d_]{2,}", name)
    return bool(first and not _NO_NAME.fullmatch(first[0]) and not _PROJECT.fullmatch(first[0]))


def is_stray(name: str) -> bool:
    """Whether a file beside the students' is a list, a task sheet or the like, by its name."""
    stem = title(name)
    if README.match(name) or _LIST_ENDING.search(name):
        return True
    if CONTROLLER_ENDING.search(name) or ARCHIVE_ENDING.search(name):
        return False
    is_nameless = stem.isascii() and sum(map(str.isalpha, stem)) < 2
    return bool(_LIST.fullmatch(stem) or (is_nameless and MEDIA_ENDING.search(name)))


def natural(name: str) -> list[tuple[int, str]]:
    """A sort key by which "Week 10" comes after "Week 9"."""
    return [
        (int(digits), "") if digits else (-1, text)
        for digits, text in re.findall(r"([0-9]{1,18})|([^0-9]+)", name.casefold())
    ]
