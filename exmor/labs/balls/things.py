"""Tells beacons from balls among the blobs, and measures where each stands."""

from math import dist, hypot
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from exmor.api import Point
from exmor.labs.balls import known
from exmor.labs.balls.colours import FLOOR_GREY, Blob, Planes
from exmor.labs.balls.homography import Floats, mapped
from exmor.labs.balls.odometry import polar

_SEAM = 2  # rows in which a beacon's colours may blend
_STEP = 0.25  # pixels between the samples of an edge
_BLUR = 6  # samples to each side of an edge, within which it is soft
_BALL_SIZES = 0.55, 1.35  # as shares of the true diameter
_GREY_TINT = 0.35  # the most that the floor has of a beacon's tint


class Beacon(NamedTuple):
    """The two blobs that make up a beacon in a picture."""

    upper: Blob
    lower: Blob


class Sighting(NamedTuple):
    """The measured distance and bearing of a beacon that is known to stand `at` a place."""

    at: Point
    distance: float
    bearing: float


def split_beacons(blobs: list[Blob]) -> tuple[list[Beacon], list[Blob]]:
    """The beacons among the blobs, and the blobs that remain.

    Two blobs, one on the other and together higher than wide, are a beacon.
    """
    pairs = [Beacon(one, other) for one in blobs for other in blobs if _is_beacon(one, other)]
    # A third blob under a beacon is a ball that lies before it.
    beacons = [pair for pair in pairs if all(pair.upper != other.lower for other in pairs)]
    return beacons, [blob for blob in blobs if not any(blob in each for each in beacons)]


def ball_place(blob: Blob, homography: Floats) -> Point | None:
    """Where the ball that a blob shows lies, in mm ahead and to the left.

    It is None if the blob is cut off, or is of the wrong size for a ball at that place.
    """
    if _is_cut_off(blob):
        return None
    column, row = blob.middle
    ahead, left = mapped(homography, blob.middle)
    # Its middle is above the floor, and so hides a spot that lies farther off.
    share = 1 - known.BALL_RADIUS / known.CAMERA_HEIGHT
    pixel = share * dist((ahead, left), mapped(homography, (column + 1, row)))
    size = pixel * (blob.area / np.pi) ** 0.5 / known.BALL_RADIUS
    is_ball = ahead > 0 and _BALL_SIZES[0] <= size <= _BALL_SIZES[1]
    return (share * ahead, share * left) if is_ball else None


def sighting(beacon: Beacon, planes: Planes, homography: Floats) -> Sighting | None:
    """Measure a beacon by where its foot meets the floor.

    It is None if the foot is hidden. A row is over 100 mm of far floor, so fractions of one count.
    """
    band = beacon.lower
    if _is_cut_off(band):
        return None
    middle = _soft_middle(band, planes)
    ahead, left = mapped(homography, middle)
    towards_us = np.subtract(
        mapped(np.linalg.inv(homography).astype(float), (ahead / 2, left / 2)), middle
    )
    step = _STEP * towards_us / hypot(*towards_us)
    count = round((band.bottom - band.top) / _STEP) + 3 * _BLUR
    columns, rows = (middle + np.outer(np.arange(count), step)).T
    samples = [ndimage.map_coordinates(p, [rows, columns], order=1, mode="nearest") for p in planes]
    if (edge := _foot(np.transpose(samples))) is None:
        return None
    distance, bearing = polar(mapped(homography, tuple(middle + edge * step)))
    at = known.BEACONS[beacon.upper.colour, band.colour]
    return Sighting(at, distance + known.BEACON_RADIUS, bearing)


def _is_beacon(upper: Blob, lower: Blob) -> bool:
    narrow, wide = sorted(each.right - each.left for each in (upper, lower))
    return (
        (upper.colour, lower.colour) in known.BEACONS
        and upper.top < lower.top <= upper.bottom + _SEAM
        and upper.bottom < lower.bottom
        and min(upper.right, lower.right) - max(upper.left, lower.left) >= narrow / 2
        and lower.bottom - upper.top > wide
    )


def _is_cut_off(blob: Blob) -> bool:
    return 0 in (blob.left, blob.top) or blob.right == known.COLUMNS or blob.bottom == known.ROWS


def _soft_middle(blob: Blob, planes: Planes) -> Point:
    """A blob's centre, to a fraction of a pixel.

    Pixels on its edge count by how much of its colour they have.
    """
    left, top = blob.left - 1, blob.top - 1
    patch = planes[:, top : blob.bottom + 1, left : blob.right + 1]
    own = planes[:, round(blob.middle[1]), round(blob.middle[0])]
    weights = np.maximum(np.einsum("c,crk->rk", own - own.mean(), patch), 1e-9) ** 1.5
    row, column = ndimage.center_of_mass(weights)
    return left + column, top + row


def _foot(samples: Floats) -> float | None:
    """After how many of these colours the first gives way to the floor's. None if to another."""
    tints = samples - samples.mean(axis=1, keepdims=True)
    shares = tints @ tints[0]
    edge = int(np.argmax(shares < shares[0] / 2))
    if not _BLUR / 2 <= edge < len(samples) - _BLUR:
        return None
    first, last = max(0, edge - _BLUR), edge + _BLUR
    own = tints[: first + 1].mean(axis=0)
    is_grey = np.linalg.norm(tints[last]) < _GREY_TINT * np.linalg.norm(own)
    if not is_grey or samples[last - 2].mean() < FLOOR_GREY / 2:
        return None
    return first - 0.5 + float((tints[first:last] @ own).sum() / (own @ own))
