"""A teacher's corrections to one class's hand-ins, kept so that closing the window loses none."""

import json
from collections.abc import Sequence
from contextlib import suppress
from hashlib import file_digest, sha256
from pathlib import Path

from exmor.classroom.students import Corrections
from exmor.controllers.settings import user_folder
from exmor.course.exercise import LARGEST_SEED, MOST_TRIALS
from exmor.text.diagnostics import ExmorError
from exmor.text.textfile import write_text
from exmor.text.tomlfile import read_toml, write_toml

FORMAT = 1

_SETTINGS = ("folder_level", "assignment", "name_encoding", "trials", "seed")


class CorrectionsFolder:
    """Holds `corrections.toml`, and the files that the teacher has mended.

    `archive` is a digest of the class's archive and the exercise. By it, a copy of the archive
    under another name starts with the same corrections.
    """

    def __init__(self, path: Path, archive: str = "") -> None:
        self._path, self._file, self._archive = path, path / "corrections.toml", archive

    @classmethod
    def of(cls, paths: Sequence[str], exercise: str) -> "CorrectionsFolder":
        archive = ""
        with suppress(OSError):  # finding the students names the cause
            if len(paths) == 1 and Path(paths[0]).is_file():
                with Path(paths[0]).open("rb") as file:
                    archive = _digest(file_digest(file, sha256).hexdigest(), exercise)
        return cls(user_folder() / "marking" / _digest(*sorted(paths), exercise), archive)

    def read(self) -> Corrections:
        file = self._file if self._file.is_file() else self._file_of_a_copy()
        if file is None:
            return Corrections()
        table = read_toml(file, "corrections", FORMAT)
        table.allow(*_SETTINGS, "archive", "student")
        students = {entry.text("key"): entry for entry in table.tables("student")}
        return Corrections(
            table.whole("folder_level", 0) or None,
            table.text("assignment", "") or None,
            table.text("name_encoding", "") or None,
            {key: each.text("file") for key, each in students.items() if "file" in each},
            {
                key: each.number("share", None, 0, 1)
                for key, each in students.items()
                if "share" in each
            },
            {key: each.text("digest", "") for key, each in students.items()},
            table.whole("trials", None, 1, MOST_TRIALS) if "trials" in table else None,
            table.whole("seed", None, 0, LARGEST_SEED) if "seed" in table else None,
        )

    def write(self, corrections: Corrections) -> None:
        students: dict[str, dict[str, object]] = {}
        for field, values in (("file", corrections.files), ("share", corrections.shares)):
            for key, value in values.items():
                entry = {"key": key, "digest": corrections.digests[key]}
                students.setdefault(key, {**entry})[field] = value
        items = {n: value for n in _SETTINGS if (value := getattr(corrections, n)) is not None}
        items |= {"archive": self._archive, "student": list(students.values())}
        write_toml(self._made(self._file), FORMAT, items)

    def _file_of_a_copy(self) -> Path | None:
        """The newest corrections to an archive with the same bytes."""
        found = {}
        for file in self._path.parent.glob(f"*/{self._file.name}") if self._archive else ():
            with suppress(ExmorError, OSError):  # another class's fault must not stop this one
                if read_toml(file, "corrections", FORMAT).text("archive", "") == self._archive:
                    found[file] = file.stat().st_mtime
        return max(found, key=found.__getitem__, default=None)

    def keep_mended(self, key: str, text: str) -> Path:
        """Save a student's mended text, and give its file. What they handed in stays as it is."""
        path = self._made(self._path / _digest(key, text) / "mended.rules")
        write_text(path, text)
        return path

    def _made(self, file: Path) -> Path:
        with suppress(OSError):  # the save then fails, and names the cause
            file.parent.mkdir(parents=True, exist_ok=True)
        return file


def _digest(*texts: str) -> str:
    return sha256(json.dumps(texts).encode()).hexdigest()[:16]
