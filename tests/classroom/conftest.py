"""Collecting a class from an archive that a test describes."""

import pytest

from exmor.classroom.handins import collect
from exmor.classroom.students import Corrections
from packing import packed


@pytest.fixture
def collected(tmp_path):
    """Collects an archive, given as bytes or as its files."""

    def run(files, /, starter="", **corrections):
        path = tmp_path / "class.zip"
        path.write_bytes(files if isinstance(files, bytes) else packed(files))
        return collect([str(path)], starter, Corrections(**corrections))

    return run
