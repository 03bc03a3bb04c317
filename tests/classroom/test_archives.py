"""Each kind of archive, and what a large or hostile one may cost."""

import gzip
import io
import random
import stat
import struct
import tarfile
import zipfile

import py7zr
import pytest

from exmor.classroom.handins import limits, streams
from exmor.text.diagnostics import ExmorError
from exmor.text.textfile import MEGABYTE
from packing import KINDS, RULE, docx, pack, packed


@pytest.fixture
def eve(collected):
    """The student with these files. Her neighbours must not notice them."""

    def run(files):
        own = {f"Eve/{name}": data for name, data in files.items()}
        al, student, zoe = collected({"Al/a.rules": RULE, **own, "Zoe/a.rules": RULE}).students
        assert [each.text for each in al.submissions + zoe.submissions] == [RULE, RULE]
        return student

    return run


def cause(student):
    (only,) = student.submissions
    return only.faults[0].message


@pytest.mark.parametrize("outer", KINDS)
@pytest.mark.parametrize("inner", KINDS)
def test_any_archive_holds_any_other_whatever_its_name(collected, outer, inner):
    own = pack(inner, {"hw/empty": "", "hw/notes.txt": "Hello", "hw/a.rules": "0: v=1"})
    found = collected(pack(outer, {"w/Jörg/work.dat": own, "w/Zoe/a.rules": RULE}))
    assert {each.name: each.text for each in found.submissions} == {"Jörg": "0: v=1", "Zoe": RULE}


def test_one_file_packed_by_itself(eve):
    assert eve({"a.rules.gz": gzip.compress(RULE.encode())}).submissions[0].text == RULE


def test_rar_and_passwords_say_what_to_try(eve, collected):
    with pytest.raises(ExmorError, match=r"(?s)rar archive.*Unpack it"):
        collected(b"Rar!\x1a\7\0")
    for hides_names in (False, True):
        data = io.BytesIO()
        with py7zr.SevenZipFile(data, "w", password="x", header_encryption=hides_names) as archive:
            archive.writestr(RULE, "a.rules")
        assert "password" in cause(eve({"a.7z": data.getvalue()}))


def test_rules_beside_a_large_video_count(eve):
    own = packed({"film.mp4": bytes(200 * MEGABYTE), "a.rules": RULE}, zipfile.ZIP_STORED)
    student = eve({"hw.zip": own})
    assert student.submissions[0].text == RULE and not student.doubts


@pytest.mark.parametrize("folder", [".venv", "venv"])
def test_litter_is_one_line_and_counts_toward_no_limit(eve, folder):
    litter = {f"{folder}/lib/{n}.py": "x" for n in range(10_001)} | {f"{folder}/pyvenv.cfg": ""}
    student = eve({"hw.zip": packed(litter | {"z.txt": RULE})})
    assert [use for _, use in student.files] == ["litter", "counts"]


@pytest.mark.parametrize("kind", ["tar.gz", "tar.bz2", "tar.xz", "7z"])
def test_a_bomb_stops_at_the_limit(eve, monkeypatch, kind):
    monkeypatch.setattr(limits, "MOST_UNPACKED", 4 * MEGABYTE)
    bomb = pack(kind, {"a": bytes(12 * MEGABYTE), "b.rules": RULE})
    assert "limit of 4 MB to unpack" in cause(eve({"hw": bomb}))


def test_a_nested_bomb_shares_one_budget(eve):
    bomb = packed({"a.txt": "x" * 100})
    for _ in range(2):
        bomb = packed({f"{n}.zip": bomb for n in range(60)})
    student = eve({"hw.zip": bomb})
    assert "limit of 1,000 files" in cause(student) and len(student.files) < 1100


@pytest.mark.parametrize("kind", ["zip", "tar.gz", "7z"])
@pytest.mark.parametrize("limit", ["MOST_LISTED", "MOST_FILES"])
def test_too_many_entries(eve, monkeypatch, kind, limit):
    monkeypatch.setattr(limits, limit, 20)
    assert "limit of 20 " in cause(eve({"hw": pack(kind, {f"{n}": "x" for n in range(30)})}))


@pytest.mark.parametrize("kind", ["zip", "7z"])
def test_a_huge_list_of_files_is_not_loaded(eve, monkeypatch, kind):
    monkeypatch.setattr(limits, "LARGEST_INDEX", 1000)
    own = pack(kind, {f"{n:060}": RULE for n in range(30)})
    assert "list of files" in cause(eve({"hw": own}))


def test_a_limit_spares_the_rule_file_and_is_told(eve):
    student = eve({f"{n}.docx": docx("Hello") for n in range(40)} | {"z.rules": RULE})
    assert student.submissions[0].text == RULE and "30 documents" in student.doubts[0]
    student = eve({f"{n}.rules": RULE for n in range(40)})
    assert len(student.submissions) == 10 and "the limit is 10" in student.doubts[0]


def test_entries_that_share_their_bytes_are_read_once(eve):
    body, mark, rest = packed({"a.rules": RULE}).partition(b"PK\1\2")
    entry = mark + rest[:-22]
    end = struct.pack("<4s4H2LH", b"PK\5\6", 0, 0, 50, 50, 50 * len(entry), len(body), 0)
    student = eve({"hw.zip": body + 50 * entry + end})
    assert len(student.submissions) == 1
    assert sum("damaged" in use for _, use in student.files) == 49


def test_links_and_odd_paths_lead_nowhere(eve):
    entry = zipfile.ZipInfo("a.rules")
    entry.external_attr = stat.S_IFLNK << 16
    assert "a link" in cause(eve({"hw.zip": packed([(entry, "../Al/a.rules")])}))
    for kind in (tarfile.SYMTYPE, tarfile.LNKTYPE):
        info = tarfile.TarInfo("a.rules")
        info.type, info.linkname = kind, "../Al/a.rules"
        assert "a link" in cause(eve({"hw.tar": info.tobuf() + bytes(1024)}))
    for path in ("../Al/a.rules", "..\\Zoe\\b.rules", "x/" * 5000 + "a"):
        assert eve({path: "0: v=1"}).submissions[0].text == "0: v=1"


def test_a_tar_that_lies_or_is_cut_short(eve):
    info = tarfile.TarInfo("a")
    info.type, info.size = tarfile.GNUTYPE_LONGNAME, 2**32
    assert "damaged" in cause(eve({"hw.tar": info.tobuf(tarfile.GNU_FORMAT) + bytes(1024)}))
    assert "damaged" in cause(eve({"hw.tar": pack("tar", {"a.rules": RULE})[:517]}))


@pytest.mark.parametrize("kind", ["zip", "tar.gz", "7z"])
def test_the_work_is_linear_in_the_number_of_students(collected, monkeypatch, kind):
    monkeypatch.setattr(streams, "_PAGE", 4096)
    monkeypatch.setattr(streams, "_PAGES_KEPT", 8)
    spent, spend = [], limits.Allowance.spend
    monkeypatch.setattr(limits.Allowance, "spend", lambda a, n=1: (spent.append(n), spend(a, n)))

    def work(count):
        spent.clear()
        numbers = random.Random(0).sample(range(count), count)
        files = {f"s{n}/a.rules": f"{RULE} //{'x' * 10_000}" for n in numbers}
        assert len(collected(pack(kind, files)).students) == count
        return sum(spent)

    assert work(300) <= 12 * work(30)
