"""From pixels to places on the floor, fitted to a picture of the calibration mat."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage

from exmor.api import Point
from exmor.labs.balls.known import MAT_DOTS

Floats = NDArray[np.float64]


def fit_homography(sources: ArrayLike, images: ArrayLike) -> Floats:
    """The matrix that maps `sources` to `images`.

    It is fitted by the direct linear transform, from four or more pairs of points.
    """
    (source, from_source), (image, from_image) = _normalised(sources), _normalised(images)
    across = np.hstack([source, 0 * source, -image[:, :1] * source])
    down = np.hstack([0 * source, source, -image[:, 1:2] * source])
    matrix = np.linalg.svd(np.vstack([across, down]))[2][-1].reshape(3, 3)
    return np.asarray(np.linalg.inv(from_image) @ matrix @ from_source)


def mapped(homography: Floats, point: Point) -> Point:
    """The point to which the homography maps `point`."""
    x, y, scale = (homography @ (*point, 1)).tolist()
    return x / scale, y / scale


def calibrate(picture_of_mat: NDArray[np.uint8]) -> Floats:
    """The homography from a column and a row to mm ahead and to the left."""
    grey = picture_of_mat.mean(axis=2)
    darkness = 1 - grey / np.median(grey)
    dots, count = ndimage.label(ndimage.binary_dilation(darkness > 0.2), np.ones((3, 3)))
    by_row = sorted(ndimage.center_of_mass(darkness, dots, range(1, count + 1)))
    rows = np.reshape(by_row, (len(MAT_DOTS), -1, 2))[:, :, ::-1].tolist()
    pixels = [pixel for row in rows for pixel in sorted(row)]
    # It is the pixels that are in error, so the fit is made towards them.
    return np.linalg.inv(fit_homography(np.reshape(MAT_DOTS, (-1, 2)), pixels)).astype(float)


def _normalised(points: ArrayLike) -> tuple[Floats, Floats]:
    """The points, centred and scaled to size 1, and the matrix that does so.

    This keeps the fit well conditioned.
    """
    given = np.asarray(points, float)
    (x, y), size = given.mean(axis=0), given.std(axis=0).mean()
    matrix = np.array([[1, 0, -x], [0, 1, -y], [0, 0, size]]) / size
    return np.column_stack([given, np.ones(len(given))]) @ matrix.T, matrix
