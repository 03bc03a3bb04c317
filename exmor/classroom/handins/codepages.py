"""File names in a code page that their archive does not state, as Windows Explorer writes them."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress

from exmor.text.diagnostics import WrongCall, error, shortened

# The first of equally plausible ones wins.
_CODE_PAGES = (
    *("cp850", "cp852", "cp857", "cp866", "gbk", "cp932", "cp949", "cp950", "cp737", "cp775"),
    *("cp1252", "cp1250", "cp1251", "cp862", "cp720", "cp874"),
)
# What each language adds to a to z.
_ALPHABETS = (
    *("äöüßé", "àâçéèêëîïôùûü", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "æøåé", "åäöé", "áðéíóúþæö"),
    *("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    *("çğıöşüİ", "ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
)
_VOWELS = {"CYRILLIC": "аеёиоуыэюяії", "GREEK": "αεηιουωάέήίόύώ"}
# Where each code page has the characters of every day, and the usual first ones of a name.
_CHINESE_NAMES = (
    "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖田董袁潘于蒋蔡余杜叶程作"
)
_EAST_ASIAN = {
    "gbk": ([(0xB0A1, 0xD7F9)], _CHINESE_NAMES),
    "cp950": ([(0xA440, 0xC67E)], _CHINESE_NAMES + "陳張劉楊黃趙吳孫馬羅鄭謝許鄧葉洪邱廖賴"),
    "cp932": ([(0x829F, 0x8396), (0x889F, 0x9872)], "佐鈴高田伊渡山中小加吉松井木林斎清森池橋石課"),
    "cp949": ([(0xB0A1, 0xC8FE)], "김이박최정강조윤장임한오서신권황안송류전홍고문양손배백허유과"),
}
_MOST_JUDGED, _DEEPEST_JUDGED = 200, 8


def check_encoding(encoding: str) -> None:
    with suppress(LookupError, ValueError):
        if b"a/1\xe4".decode(encoding, "replace").startswith("a/1"):
            return
    message = f'"{shortened(encoding)}" is no encoding for file names.'
    raise WrongCall(error(message, f"Give --name-encoding one such as {', '.join(_CODE_PAGES)}."))


def decoded_names(names: Sequence[str | bytes], encoding: str | None) -> tuple[list[str], str]:
    """The names as text, and the code page if it had to be guessed. macOS means UTF-8."""
    known = [_if_utf8(name) for name in names]
    unknown = [name for name in known if isinstance(name, bytes)]
    if encoding:
        return [n if isinstance(n, str) else n.decode(encoding, "replace") for n in names], ""
    guess = _likeliest(unknown) if unknown else ""
    return [n if isinstance(n, str) else n.decode(guess, "replace") for n in known], guess


def _if_utf8(name: str | bytes) -> str | bytes:
    with suppress(UnicodeError):
        return name if isinstance(name, str) else name.decode("utf-8")
    return name


def _likeliest(paths: list[bytes]) -> str:
    """The code page that makes the most plausible names.

    The topmost names decide, and those below them only settle a tie. So what students call their
    own files does not change what they are called.
    """
    levels: dict[int, set[bytes]] = {}
    for path in paths:
        own_part_below = path.replace(b"_assignsubmission_", b"/", 1)
        for level, part in enumerate(own_part_below.split(b"/")[:_DEEPEST_JUDGED]):
            if not part.isascii():
                levels.setdefault(level, set()).add(part[:255])
    pages = list(_CODE_PAGES)
    for level in sorted(levels):
        names = sorted(levels[level])[:_MOST_JUDGED]
        scores = {page: sum(_plausibility(name, page) for name in names) for page in pages}
        pages = [page for page in pages if scores[page] > max(scores.values()) - 0.01]
    return pages[0]


def _plausibility(raw: bytes, page: str) -> float:
    """From -2 to a little over 1: how much the name reads like one in that code page."""
    words = re.findall(r"[A-Za-z\x80-\U0010ffff]+", raw.decode(page, "replace"))
    words = [word for word in words if not word.isascii()]
    score = _east_asian if page in _EAST_ASIAN else _alphabetic
    total = sum(score(word, page) for word in words) / max(1, len(words))
    added = {c.lower()[0] if c != "İ" else c for word in words for c in word if not c.isascii()}
    is_latin = all(_script(c) == "LATIN" for c in added)
    is_mixed = is_latin and not any(added <= set(alphabet) for alphabet in _ALPHABETS)
    return total - 0.5 * is_mixed


def _alphabetic(word: str, _page: str) -> float:
    scripts = {_script(c) for c in word}
    if len(scripts) > 1 or not all(unicodedata.category(c)[0] in "LM" for c in word):
        return -2
    script, lower = scripts.pop(), word.lower()
    if script in ("HEBREW", "ARABIC", "THAI"):
        return 0.7
    score = 1.0 if word.istitle() else 0.9 if word.islower() else 0.6 if word.isupper() else -0.5
    if script == "LATIN":
        bare = unicodedata.normalize("NFD", lower)
        has_vowel = bool(re.search("[aeiouyæøı]", bare))
        score -= 0.1 * bool(re.search("[aeo][âêôû]", lower))  # no language likes these
        return score - (not has_vowel) - (len(word) > 2 and not re.search("[a-z]", lower))
    share = sum(c in _VOWELS.get(script, "") for c in lower) / len(word)
    is_misspelt = bool(re.search("^[ъыь]|ς.|σ$", lower))
    return score - 0.6 * (not 0.2 <= share <= 0.75) - is_misspelt


def _east_asian(word: str, page: str) -> float:
    ranges, firsts = _EAST_ASIAN[page]
    codes = [c.encode(page, "replace") for c in word if not c.isascii()]
    common = [
        any(low <= int.from_bytes(code) <= high for low, high in ranges)
        and (page in ("cp932", "cp950") or code[-1] > 0xA0)
        for code in codes
    ]
    score = 1.9 * sum(common) / len(common) - 1 + 0.4 * (word[0] in firsts)
    is_within_latin = re.search("[A-Za-z]", word) and not re.search(r"[^\0-\x7f]{2}", word)
    return score - bool(is_within_latin) - ("\ufffd" in word)


def _script(character: str) -> str:
    return unicodedata.name(character, "?").split()[0]
