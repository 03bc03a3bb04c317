"""Maps for ROS's map_server: a YAML file, and the picture that it names."""

import io
import re
import warnings
from dataclasses import dataclass
from math import degrees, isfinite, nan, radians
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from numpy.typing import NDArray
from PIL import Image

from exmor.geometry import Pose
from exmor.text.diagnostics import ExmorError, error, shortened
from exmor.text.source import plain
from exmor.text.textfile import read_text, replacing, similar_file_hint

FREE, OCCUPIED, UNKNOWN = 0, 100, -1
_FARTHEST_ORIGIN = 1e8  # metres; more than any map of the earth needs
MOST_PIXELS = 16_000_000

Cells = NDArray[np.int8]

_BLACK, _WHITE, _GREY = 0, 254, 205  # what map_server writes for occupied, free and unknown


@dataclass(frozen=True)
class OccupancyMap:
    """A grid of square cells, each FREE, OCCUPIED or UNKNOWN.

    `cells[row, column]` has row 0 at the bottom. `origin` is that row's left corner. It and
    `cell_size` are in mm.
    """

    cells: Cells
    cell_size: float
    origin: Pose


def is_ros_map_text(text: str) -> bool:
    return bool(re.search(r"(?m)^\s*[\"']?(?:free|occupied)_thresh[\"']?\s*:", plain(text)))


def read_ros_map(path: Path) -> OccupancyMap:
    """Read a map from its YAML file and its picture.

    What lies between the file's two thresholds is unknown, in every mode.
    """
    header = _Header(path)
    resolution = header.number("resolution", 1e-6, 1000)
    x, y, yaw = header.origin()
    occupied, free = header.number("occupied_thresh", 0, 1), header.number("free_thresh", 0, 1)
    if free > occupied:
        hint = "The usual values are 0.196 and 0.65."
        raise header.fault("free_thresh", "is above occupied_thresh", hint)
    negate = header.number("negate", 0, 1)
    if (mode := header.text("mode", "trinary").lower()) not in ("trinary", "scale", "raw"):
        hint = "Choose trinary, scale or raw."
        raise header.fault("mode", f'cannot be "{shortened(mode)}"', hint)
    grey, is_opaque = _read_picture(path.parent / header.text("image"))
    darkness = grey if negate else 255 - grey
    chance = grey / 100 if mode == "raw" else darkness / 255
    cells = np.full(grey.shape, UNKNOWN, np.int8)
    cells[chance >= occupied], cells[chance <= free] = OCCUPIED, FREE
    cells[(chance > 1) | (~is_opaque & (mode == "scale"))] = UNKNOWN
    return OccupancyMap(cells[::-1], resolution * 1000, Pose(x * 1000, y * 1000, degrees(yaw)))


def write_ros_map(path: Path, grid: OccupancyMap) -> None:
    """Save a map's YAML file, and beside it the picture, as a PGM file of the same name."""
    picture, origin = path.with_suffix(".pgm"), grid.origin
    grey = np.select([grid.cells == OCCUPIED, grid.cells == FREE], [_BLACK, _WHITE], _GREY)
    Image.fromarray(grey[::-1].astype(np.uint8)).save(pixels := io.BytesIO(), "PPM")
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
            line = mark.line + 1 if mark else None
            message = "This is not a valid YAML file."
            raise ExmorError(error(message, "Write key: value", str(path), line=line)) from None
        if not isinstance(self._items, dict):
            hint = "It needs image, resolution, origin, negate, occupied_thresh and free_thresh."
            raise ExmorError(error("This is not a ROS map.", hint, str(path)))

    def fault(self, key: str, problem: str, hint: str) -> ExmorError:
        found = re.search(rf"(?m)^[ \t]*{key}\b", self._text)
        line = self._text.count("\n", 0, found.start()) + 1 if found else None
        return ExmorError(error(f"{key} {problem}.", hint, str(self._path), line=line))

    def text(self, key: str, default: str | None = None) -> str:
        value = self._get(key, default)
        if not isinstance(value, str) or "\0" in value:
            raise self.fault(key, "must be text", "Put it in quotes.")
        return value

    def number(self, key: str, low: float, high: float) -> float:
        value = _as_number(self._get(key))
        if not low <= value <= high:
            problem = f"must be a number from {low:g} to {high:g}"
            raise self.fault(key, problem, "Write decimals with a point.")
        return value

    def origin(self) -> list[float]:
        value = self._get("origin")
        numbers = list(map(_as_number, value)) if isinstance(value, list) else []
        if len(numbers) != 3 or not all(map(isfinite, numbers)):
            raise self.fault("origin", "must be [x, y, yaw]", "Write decimals with a point.")
        if max(map(abs, numbers)) > _FARTHEST_ORIGIN:
            raise self.fault("origin", "is absurdly large", "It is in metres and radians.")
        return numbers

    def _get(self, key: str, default: object = None) -> Any:
        if (value := self._items.get(key, default)) is None:
            raise self.fault(key, "is missing", f"Add a line {key}: with its value.")
        return value


def _as_number(value: object) -> float:
    """NaN for what is no number. Text counts, as YAML takes 5e-2 for text and ROS does not."""
    try:
        return float(value) if isinstance(value, int | float | str) else nan
    except (ValueError, OverflowError):
        return nan


def _read_picture(path: Path) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """Grey values from 0 to 255, and which pixels are not transparent."""
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(path, formats=["PPM", "PNG", "BMP", "JPEG"]) as picture,
        ):
            if picture.width * picture.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            if picture.mode.startswith("I"):  # 16 bits
                return np.asarray(picture) / 257, np.ones(picture.size[::-1], bool)
            pixels = np.asarray(picture.convert("RGBA"))
            return pixels[..., :3].mean(axis=2), pixels[..., 3] == 255
    except Image.DecompressionBombError:
        message = f"The picture has more than the limit of {MOST_PIXELS:,} pixels."
        hint = "Crop it."
    except FileNotFoundError:
        message, hint = "The map's picture is missing.", similar_file_hint(path)
    except (OSError, ValueError, SyntaxError):
        message = "The map's picture cannot be read."
        hint = "It must be a whole PGM, PNG, BMP or JPEG file."
    raise ExmorError(error(message, hint, str(path)))
