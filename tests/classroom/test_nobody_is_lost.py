"""Over generated classes: nobody is lost or merged, and nobody pays for another's files."""

from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import given, settings
from hypothesis import strategies as st

from exmor.classroom.handins import collect
from packing import PHOTO, docx, pack, packed

STARTER = "0: v=slow"
PEOPLE = [("Ida", "Ek"), ("Al", "Oz"), ("Li", "Wu"), ("Zoé", "Roy"), ("Jo-Ann", "Day")]
# Where a student's files go. With no slash at its end, the layout has no folder for them.
LAYOUTS = [
    "{first} {last}_{id}_assignsubmission_file_/",
    "{first} {last}_{id}_assignsubmission_file/",
    "Group {section}-{first} {last}_{id}_assignsubmission_file_",
    "{login}_{id}_9{id}{n}_",
    "{login}_LATE_{id}_9{id}{n}_",
    "anon_aB{id}_9{id}{n}_",
    "Abgaben/{last}_{first}_{login}_{id}/",
    "Submissions/Team {section}/{last}_{first}_{login}_{id}/",
    "Student Work/Submitted files/{first} {last}/Week 3/Version 1/",
    "Week 3_{login}_attempt_2026-10-01-08-00-00_",
    "{id}-77 - {first} {last} - Oct 1, 2026 800 AM/",
    "{last}, {first} ({login})/",
    "maze-submissions/maze-{login}/",
    "Class 10{letter}/{first} {last}/",
    "Class 10{letter}/{login}/",
    "{first} {last}/",
    "{login}/",
    "{login}.zip",
    "{first} {last}.zip",
]
WRAPPERS = ["", "Week 3/", "Downloads/Robots Monday/", "a/b/c/"]
JUNK = ["People.xlsx", "index.html", ".DS_Store", "__MACOSX/a/._b", "README.md"]


def place(layout, number, n=0):
    first, last = PEOPLE[number]
    login, section = last.lower() + "x", 1 + number % 2
    letter = "ab"[number % 2]
    return layout.format(
        first=first, last=last, login=login, id=101 + number, section=section, letter=letter, n=n
    )


IMITATIONS = [place(layout, number).rstrip("/") for layout in LAYOUTS for number in (0, 1)]
PARTS = st.sampled_from(["goal.rules", "a.txt", "..", "src", "Week 4", "Version 7", "x~", ".git"])
PARTS |= st.sampled_from([*IMITATIONS, "Working files", "Ida Ek", "Al Oz", "README.md"])
PARTS |= st.text("aé_- .1\\\n", min_size=1, max_size=6)
CLASS = packed({place(LAYOUTS[0], n) + "a.rules": "0: v=1" for n in range(3)})
CONTENTS = st.sampled_from(
    ["0: v=1", "0: v=2", STARTER, "", "Hello", PHOTO, docx("0: v=3"), CLASS, CLASS[:70]]
)
PATHS = st.lists(PARTS, min_size=1, max_size=3).map(lambda parts: "/".join(parts) + "z")
FILES = st.dictionaries(PATHS, CONTENTS, min_size=1, max_size=4)


def mark_of(number):
    return f"0: v={100 + number}"


def gather(folder, kind, layout, wrapper, junk, own_files):
    files = [(name, b"x") for name in junk]
    for number, own in enumerate(own_files):
        if layout.endswith(".zip"):
            files.append((wrapper + place(layout, number), packed(own)))
        else:
            files += [
                (wrapper + place(layout, number, n) + name, data)
                for n, (name, data) in enumerate(own.items())
            ]
    path = Path(folder, "class")
    path.write_bytes(pack(kind, files))
    return collect([str(path)], STARTER)


@settings(max_examples=300, deadline=None)
@given(
    kind=st.sampled_from(["zip", "tar.gz"]),
    layout=st.sampled_from(LAYOUTS),
    wrapper=st.sampled_from(WRAPPERS),
    junk=st.sets(st.sampled_from(JUNK)),
    extras=st.lists(FILES, min_size=3, max_size=len(PEOPLE)),
    changed=st.integers(0, 2),
    new_files=FILES,
)
def test_one_students_files_change_no_other(
    kind, layout, wrapper, junk, extras, changed, new_files
):
    # Each extra has a folder of its own, so that no two paths are the same.
    own_files = [
        {f"{n}/more/{path}": data for n, (path, data) in enumerate(extra.items())}
        | {"final.rules": mark_of(number)}
        for number, extra in enumerate(extras)
    ]
    with TemporaryDirectory() as folder:
        before = gather(folder, kind, layout, wrapper, sorted(junk), own_files)
        files_before = [len(each) for each in own_files]
        own_files[changed] = new_files
        after = gather(folder, kind, layout, wrapper, sorted(junk), own_files)

    owners = {
        number: student
        for number in range(len(extras))
        for student in before.students
        if student.submissions[0].text == mark_of(number)
    }
    assert len(owners) == len(before.students) == len(extras)
    assert len({each.name for each in before.students}) == len(extras)
    assert all(len(owners[n].files) >= count for n, count in enumerate(files_before))
    assert len(before.other_files) == len(junk)
    for found in (before, after):
        files = [file for each in found.students for file, _ in each.files]
        files += [file for file, _ in found.other_files]
        assert len(files) == len(set(files))

    others = [student for number, student in owners.items() if number != changed]
    assert all(student in after.students for student in others)
    assert len(after.students) > len(others) and after.other_files == before.other_files
