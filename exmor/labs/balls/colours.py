"""Adapting a picture to the light, and finding its blobs by HSV thresholds."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from exmor.api import Point

Planes = NDArray[np.float32]  # red, green and blue, from 0 to about 1

FLOOR_GREY = 0.6  # in normal light
_DARKEST = 0.1  # the weakest channel of a paint or a box, in normal light
_SURELY_DARK = 0.68  # of the floor's level; neither noise nor the fence gets below it
_DARK_PIXELS = 5
_SMALLEST_BLOB = 4
_MOST_BLOBS = 10  # of a colour; poor thresholds give hundreds, which would slow all down


class Thresholds(NamedTuple):
    """The HSV limits by which pixels are classified.

    A pixel has a colour if it is within `hue_width` of its hue, and vivid and bright enough.
    """

    hues: Mapping[str, float]
    hue_width: float
    saturation: float
    value: float


class Blob(NamedTuple):
    """A connected patch of pixels of one colour.

    `right` and `bottom` are just outside it. `middle` is a column and a row.
    """

    colour: str
    left: int
    top: int
    right: int
    bottom: int
    area: int
    middle: Point


def planes_of(picture: NDArray[np.uint8]) -> Planes:
    """Split a picture into planes of red, green and blue, from 0 to 1."""
    return np.moveaxis(picture, -1, 0).astype(np.float32, order="C") / np.float32(255)


def adapted(planes: Planes) -> Planes:
    """The picture as it would look in normal light.

    Most of any picture is grey, and its darkest spots show the glare.
    """
    sample = planes[:, ::4, ::4].reshape(3, -1)
    lower, upper = sample.shape[1] * 2 // 5, sample.shape[1] * 4 // 5
    # The mean of a middle range, as a median of whole numbers is coarse in dim light.
    grey = sample[:, sample.sum(axis=0).argsort()[lower:upper]].mean(axis=1)
    balanced = planes / np.maximum(grey, 1 / 255)[:, None, None]
    weakest = balanced.min(axis=0)
    dark = np.sort(weakest[weakest < _SURELY_DARK])
    darkest = float(dark[_DARK_PIXELS]) if len(dark) > _DARK_PIXELS else 0.0
    contrast = max(FLOOR_GREY, (FLOOR_GREY - _DARKEST) / (1 - darkest))
    return np.asarray(balanced * contrast + (FLOOR_GREY - contrast))


def classified(planes: Planes, thresholds: Thresholds) -> NDArray[np.uint8]:
    """For each pixel the number of its colour, from 1, or else 0."""
    value = planes.max(axis=0)
    chroma = value - planes.min(axis=0)
    is_vivid = (chroma > thresholds.saturation * value) & (value > thresholds.value)
    (red, green, blue), most, span = planes[:, is_vivid], value[is_vivid], chroma[is_vivid]
    sixths = np.where(most == green, 2 + (blue - red) / span, 4 + (red - green) / span)
    hue = 60 * np.where(most == red, (green - blue) / span, sixths)
    misses = np.abs((hue - np.array([*thresholds.hues.values()])[:, None] + 180) % 360 - 180)
    classes = np.zeros(value.shape, np.uint8)
    classes[is_vivid] = (misses.argmin(axis=0) + 1) * (misses.min(axis=0) <= thresholds.hue_width)
    return classes


def blobs_of(classes: NDArray[np.uint8], colours: list[str]) -> list[Blob]:
    """The largest blobs of each colour in a classified picture."""
    blobs = []
    for number, colour in enumerate(colours, 1):
        pixels = np.flatnonzero(mask := classes == number)
        if len(pixels) < _SMALLEST_BLOB:
            continue
        labels = ndimage.label(mask)[0].ravel()[pixels]
        areas = np.bincount(labels)
        for label in np.argsort(-areas, kind="stable")[:_MOST_BLOBS]:
            if (area := int(areas[label])) >= _SMALLEST_BLOB:
                rows, columns = np.divmod(pixels[labels == label], classes.shape[1])
                left, right = int(columns.min()), int(columns.max()) + 1
                top, bottom = int(rows[0]), int(rows[-1]) + 1
                middle = int(columns.sum()) / area, int(rows.sum()) / area
                blobs.append(Blob(colour, left, top, right, bottom, area, middle))
    return blobs
