"""Who has handed in what, and what a teacher can correct about that."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from exmor.text.diagnostics import Diagnostic


@dataclass(frozen=True)
class Submission:
    """One file's controller, as text.

    `faults` say why it has no text. A lab's reference controller has only its name. `owner` is the
    key of its student, and `group` the group that they handed in with.
    """

    name: str
    file: str
    text: str
    faults: tuple[Diagnostic, ...] = ()
    is_reference: bool = False
    owner: str = ""
    group: str = ""

    @property
    def is_python(self) -> bool:
        return bool(re.search(r"(?i)\.py(\.txt)?$", self.file))


class FileUse(NamedTuple):
    """A file that was found, and in a few words what was done with it."""

    file: str
    use: str


@dataclass(frozen=True)
class Student:
    """One person, with their latest attempt.

    Attributes:
        key: Tells them from all others, and stays the same when the files are read again.
        name: What to call them. No two students have the same.
        id: The platform's number or login for them, if it gives one.
        platform: Such as "moodle" or "canvas", if one made the file names.
        platform_name: Their name exactly as the platform wrote it in those file names.
        submissions: The files that may be meant as their solution. The first one counts. Where
            nothing can be read, it has the faults. Empty only for who has handed in nothing.
        is_starter: Whether the file that counts is the exercise's starter, unchanged.
        files: Each file of theirs.
        doubts: What the teacher should look at, such as a choice between two files.
        digest: Changes when what they handed in does, wherever the archive lies.
        is_changed: Whether the teacher's corrections were made to another hand-in of theirs.
        is_mended: Whether the text that counts is the teacher's, and not one that they handed in.
    """

    key: str
    name: str
    id: str = ""
    platform: str = ""
    platform_name: str = ""
    group: str = ""
    is_late: bool = False
    submissions: tuple[Submission, ...] = ()
    is_starter: bool = False
    files: tuple[FileUse, ...] = ()
    doubts: tuple[str, ...] = ()
    digest: str = ""
    is_changed: bool = False
    is_mended: bool = False


@dataclass(frozen=True)
class Corrections:
    """What the teacher has put right. None, or no entry, leaves it to ExmoR.

    Attributes:
        folder_level: Which part of a path names the student, counted from 1.
        assignment: The one to mark, where an archive holds several.
        name_encoding: The code page of the file names in a zip archive that does not state it.
        files: By student's key, the file that counts: one of theirs, or a mended one on the disk.
        shares: By student's key, the share of the full points that they get in place of the
            rubric's. It is a share, as a roster may bring another maximum.
        digests: By student's key, the digest of the hand-in that their file and share are for.
        trials, seed: Those that the class was last marked with.
    """

    folder_level: int | None = None
    assignment: str | None = None
    name_encoding: str | None = None
    files: Mapping[str, str] = field(default_factory=dict)
    shares: Mapping[str, float] = field(default_factory=dict)
    digests: Mapping[str, str] = field(default_factory=dict)
    trials: int | None = None
    seed: int | None = None


@dataclass(frozen=True)
class Collection:
    """All that was found. Its order does not depend on how it was found.

    Attributes:
        students: Sorted by name.
        other_files: Those that are nobody's.
        layout: In a few words, how the students were found.
        levels: For each folder level from 1, a few of the names there.
        assignments: Those to choose from, if there are several.
        assignment: The one that was taken.
        warnings: What the teacher should know, each with what to try.
    """

    students: Sequence[Student]
    other_files: Sequence[FileUse] = ()
    layout: str = ""
    levels: Sequence[Sequence[str]] = ()
    assignments: Sequence[str] = ()
    assignment: str | None = None
    warnings: Sequence[str] = ()

    @property
    def submissions(self) -> list[Submission]:
        return [each for student in self.students for each in student.submissions]
