"""Maps for ROS's map_server: a YAML file, and the picture that it names."""

import io
import re
import warnings
from dataclasses import dataclass
from math import degrees, isfinite, radians
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from numpy.typing import NDArray
from PIL import Image

from exmor.geometry import Pose
from exmor.text.diagnostics import Diagnostic, ExmorError, Severity, error, shortened
from exmor.text.source import plain
from exmor.text.textfile import read_text, replacing, similar_file_hint

FREE, OCCUPIED, UNKNOWN = 0, 100, -1
_FARTHEST_ORIGIN = 1e8  # metres; more than any map of the earth needs
MOST_PIXELS = 16_000_000

Cells = NDArray[np.int8]

_MODES = ("trinary", "scale", "raw")


@dataclass(frozen=True)
class OccupancyMap:
    """`cells[row, column]`, with row 0 at the bottom. `origin` is that row's left corner, in mm."""

    cells: Cells
    cell_size: float
    origin: Pose


def is_ros_map_text(text: str) -> bool:
    return bool(re.search(r"(?m)^\s*[\"']?(?:free|occupied)_thresh[\"']?\s*:", plain(text)))


def read_ros_map(path: Path) -> OccupancyMap:
    """What lies between the file's two thresholds is unknown, in every mode."""
    header = _Header(path)
    resolution = header.number("resolution", 1e-6, 1000)
    x, y, yaw = header.origin()
    occupied, free = header.number("occupied_thresh", 0, 1), header.number("free_thresh", 0, 1)
    if free > occupied:
        raise header.fault(
            "free_thresh", "is above occupied_thresh", "The usual values are 0.196 and 0.65."
        )
    negate, mode = header.number("negate", 0, 1), header.text("mode", "trinary").lower()
    if mode not in _MODES:
        raise header.fault(
            "mode", f'cannot be "{shortened(mode)}"', "Choose trinary, scale or raw."
        )
    grey, is_opaque = _read_picture(path.parent / header.text("image"))
    chance = grey / 100 if mode == "raw" else grey / 255 if negate else (255 - grey) / 255
    cells = np.full(grey.shape, UNKNOWN, np.int8)
    cells[chance >= occupied], cells[chance <= free] = OCCUPIED, FREE
    cells[(chance > 1) | (~is_opaque & (mode == "scale"))] = UNKNOWN
    return OccupancyMap(cells[::-1], resolution * 1000, Pose(x * 1000, y * 1000, degrees(yaw)))


def write_ros_map(path: Path, grid: OccupancyMap) -> None:
    """The picture goes beside it, as a PGM file of the same name."""
    picture, origin = path.with_suffix(".pgm"), grid.origin
    grey = np.select([grid.cells == OCCUPIED, grid.cells == FREE], [0, 254], 205).astype(np.uint8)
    Image.fromarray(grey[::-1]).save(pixels := io.BytesIO(), "PPM")
    header = {
        "image": picture.name,
        "resolution": grid.cell_size / 1000,
        "origin": [origin.x / 1000, origin.y / 1000, radians(origin.heading)],
        "negate": 0,
        "occupied_thresh": 0.65,
        "free_thresh": 0.196,
    }
    text = yaml.safe_dump(header, sort_keys=False, default_flow_style=None, allow_unicode=True)
    # Both are written before either takes its place, so that a failure leaves the old pair.
    with replacing(path) as header_file:
        header_file.write(text.encode())
        header_file.flush()
        with replacing(picture) as picture_file:
            picture_file.write(pixels.getvalue())


class _Header:
    def __init__(self, path: Path) -> None:
        self._path, self._text = path, read_text(path)
        try:
            self._items = yaml.safe_load(plain(self._text).replace("\t", " "))
        except (yaml.YAMLError, ValueError, RecursionError) as fault:
            mark = getattr(fault, "problem_mark", None)
            message, line = "This is not a valid YAML file.", mark.line + 1 if mark else None
            raise ExmorError(
                Diagnostic(Severity.ERROR, message, "Write key: value", str(path), line)
            ) from None
        if not isinstance(self._items, dict):
            hint = "It needs image, resolution, origin, negate, occupied_thresh and free_thresh."
            raise ExmorError(error("This is not a ROS map.", hint, str(path)))

    def fault(self, key: str, problem: str, hint: str) -> ExmorError:
        found = re.search(rf"(?m)^[ \t]*{key}\b", self._text)
        line = self._text.count("\n", 0, found.start()) + 1 if found else None
        return ExmorError(
            Diagnostic(Severity.ERROR, f"{key} {problem}.", hint, str(self._path), line)
        )

    def text(self, key: str, default: str | None = None) -> str:
        value = self._get(key, default)
        if not isinstance(value, str) or "\0" in value:
            raise self.fault(key, "must be text", "Put it in quotes.")
        return value

    def number(self, key: str, low: float, high: float) -> float:
        value = _as_number(self._get(key))
        if value is None or not low <= value <= high:
            raise self.fault(
                key, f"must be a number from {low:g} to {high:g}", "Write decimals with a point."
            )
        return value

    def origin(self) -> list[float]:
        value = self._get("origin")
        numbers = (
            [n for n in map(_as_number, value) if n is not None] if isinstance(value, list) else []
        )
        if len(numbers) != 3 or len(value) != 3:
            raise self.fault("origin", "must be [x, y, yaw]", "Write decimals with a point.")
        if max(map(abs, numbers)) > _FARTHEST_ORIGIN:
            raise self.fault("origin", "is absurdly large", "It is in metres and radians.")
        return numbers

    def _get(self, key: str, default: object = None) -> Any:
        if (value := self._items.get(key, default)) is None:
            raise self.fault(key, "is missing", f"Add a line {key}: with its value.")
        return value


def _as_number(value: object) -> float | None:
    """YAML takes 5e-2 for text, and ROS does not."""
    try:
        number = float(value) if isinstance(value, int | float | str) else None
    except (ValueError, OverflowError):
        return None
    return number if number is not None and isfinite(number) else None


def _read_picture(path: Path) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """Grey values from 0 to 255, and which pixels are not transparent."""
    too_large = error(
        f"The picture has more than the limit of {MOST_PIXELS:,} pixels.", "Crop it.", str(path)
    )
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(path, formats=["PPM", "PNG", "BMP", "JPEG"]) as picture,
        ):
            if picture.width * picture.height > MOST_PIXELS:
                raise ExmorError(too_large)
            if picture.mode.startswith("I"):  # 16 bits
                return np.asarray(picture) / 257, np.ones(picture.size[::-1], bool)
            pixels = np.asarray(picture.convert("RGBA"))
    except Image.DecompressionBombError:
        raise ExmorError(too_large) from None
    except FileNotFoundError:
        raise ExmorError(
            error("The map's picture is missing.", similar_file_hint(path), str(path))
        ) from None
    except (OSError, ValueError, SyntaxError):
        hint = "It must be a whole PGM, PNG, BMP or JPEG file."
        raise ExmorError(error("The map's picture cannot be read.", hint, str(path))) from None
    return pixels[..., :3].mean(axis=2), pixels[..., 3] == 255
