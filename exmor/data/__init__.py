"""What is built in, and how a name or a path finds it."""

import re
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from exmor.text.diagnostics import ExmorError, closest, error, listing
from exmor.text.textfile import read_text, similar_file_hint, with_a_suffix


@dataclass(frozen=True)
class BuiltInFiles:
    """The built-in files of one kind."""

    kind: str
    package: str
    folder: str
    suffixes: tuple[str, ...]

    def paths(self) -> dict[str, Path]:
        """Name and file, in the order of the files. A leading number only sets that order."""
        folder = Path(str(files(self.package).joinpath(self.folder)))
        found = [path for path in folder.iterdir() if path.suffix in self.suffixes]
        found.sort(key=lambda path: re.sub(r"^\d+", lambda n: n[0].zfill(3), path.name))
        return {re.sub(r"^\d+-", "", path.stem): path for path in found}

    def find(self, wanted: str, beside: Path = Path()) -> Path:
        """The user's file of that name if there is one, else the built-in one."""
        own = beside / wanted
        built_in = self.paths()
        named = [p for name, p in built_in.items() if wanted.lower() in (name, p.stem, p.name)]
        try:
            if wanted and own.exists() and not (named and own.is_dir()):
                return own
        except OSError:
            return own  # its reader will name the cause
        if named:
            return named[0]
        if own.suffix or Path(wanted).name != wanted or with_a_suffix(own):
            raise ExmorError(error("There is no such file.", similar_file_hint(own), str(own)))
        guess = closest(wanted, built_in)
        hint = f"Did you mean {guess}?" if guess else f"Choose {listing([*built_in, 'a file'])}."
        raise ExmorError(error(f'There is no file or built-in {self.kind} "{wanted}".', hint))


def is_generated(world: str) -> bool:
    """Whether the name asks for a world from a seed, as `maze:7` does."""
    return world.lower().startswith(("room:", "maze:"))


def kind_of_toml(text: str) -> str:
    """Tell by its keys whether a TOML text is a "world", a "robot" or an "exercise"."""
    keys = set(re.findall(r"(?m)^\s*\[*(\w+)\s*[=\]]", text))
    if "diameter" in keys:
        return "robot"
    is_world = re.search(r"(?m)^\s*start\s*=\s*\[", text) or keys & {"boundary", "obstacle"}
    return "world" if is_world or not keys else "exercise"


def headline(example: Path) -> str:
    """What an example's first comment says about it."""
    return read_text(example).partition("\n")[0].lstrip("/ ")


DEFAULT_EXERCISE = "any-goal"

WORLDS = BuiltInFiles("world", "exmor.data", "worlds", (".toml",))
ROBOTS = BuiltInFiles("robot", "exmor.data", "robots", (".toml",))
EXERCISES = BuiltInFiles("exercise", "exmor.data", "exercises", (".toml",))
DEFAULT_CONTROLLERS = BuiltInFiles("controller", "exmor.data", "controllers", (".rules",))
EXAMPLES = BuiltInFiles("example", "exmor_examples", "", (".rules", ".fcl"))
