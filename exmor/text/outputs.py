"""Checks on the files that a command is to write. They come first, so that no run is wasted."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from exmor.text.diagnostics import WrongCall, error, listing
from exmor.text.textfile import check_writable

_PICTURES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


def check_picture(path: Path | None) -> None:
    if path and path.suffix.lower() not in _PICTURES:
        hint = f"End its name with {listing(_PICTURES)}."
        raise WrongCall(error(f"It is not clear what kind of picture {path} should be.", hint))


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[object]) -> None:
    """Each output must be writable, and must not be a file that one of the inputs names."""
    names = [each for each in inputs if isinstance(each, str | os.PathLike)]
    for target in filter(None, outputs):
        for name in names:
            with suppress(OSError):
                if target.is_file() and target.samefile(name):
                    message = f"{target} is read by this command, and would be overwritten."
                    raise WrongCall(error(message, "Give the output another name."))
        check_writable(target)
