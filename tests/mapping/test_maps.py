"""Whole maps of real runs, judged against the true world."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from exmor.analysis.survey import GroundTruth
from exmor.controllers.context import default_text
from exmor.formats.rosmap import read_ros_map, write_ros_map
from exmor.levels import Level
from exmor.mapping.mapper import Mapper
from exmor.mapping.options import MapOptions, Method, Storage
from exmor.recording.trace import observed_step
from exmor.sim.loading import load_world
from helpers import KHEPERA, experiment, world


@cache
def explored(name):
    place = load_world(name).world
    run, ticks = experiment(default_text(Level.APPROACH), Level.EXPLORE, place, "default"), []
    while run.outcome is None:
        ticks.append(observed_step(run))
    return ticks, GroundTruth(place, KHEPERA, [tick.pose[:2] for tick in ticks])


def mapped(ticks, **options):
    mapper = Mapper(KHEPERA, MapOptions(**options), ticks[0].pose[:2])
    for tick in ticks:
        mapper.observe(tick.inputs)
    return mapper.raster()


@pytest.mark.parametrize("name", ["room:3", "corners", "maze:3x3:2"])
def test_each_method_maps_the_walls_and_both_storages_agree(name):
    ticks, ground = explored(name)
    rasters = [mapped(ticks, method=method) for method in Method]
    for method, raster in zip(Method, rasters, strict=True):
        score = ground.score(raster)
        assert score.on_a_wall >= 0.95 and score.wall_mapped >= 0.9, (method, score)
        fixed = mapped(ticks, method=method, storage=Storage.FIXED)
        assert fixed.corner == raster.corner
        np.testing.assert_array_equal(fixed.beliefs, raster.beliefs)
    assert len({raster.occupied.tobytes() for raster in rasters}) == 3


def test_the_judge_marks_down_a_shifted_map_and_half_a_run():
    ticks, ground = explored("room:3")
    raster = mapped(ticks)
    shifted = replace(raster, corner=(raster.corner[0] + 45, raster.corner[1] + 45))
    assert ground.score(shifted).on_a_wall < 0.4
    assert ground.score(mapped(ticks[:300])).wall_mapped < 0.5
    early = GroundTruth(
        load_world("room:3").world, KHEPERA, [tick.pose[:2] for tick in ticks[:300]]
    )
    survey = early.survey(80)
    assert survey.sectors_visited < survey.sectors_reachable / 2
    assert survey.obstacles_found < survey.obstacles


def test_sensors_and_cell_size_are_a_choice():
    ticks, ground = explored("room:3")
    left, right = (ground.score(mapped(ticks, sensors=(each,))) for each in (0, 5))
    assert left.wall_mapped < 0.5 < 0.9 < right.wall_mapped  # walls are followed on the right
    assert mapped(ticks, cell=40).beliefs.size < mapped(ticks).beliefs.size / 12


@pytest.mark.parametrize(
    ("change", "counts"),
    [({"x": 2.9}, False), ({"x": 3.1}, True), ({"theta": -3.9}, False), ({"theta": -4.1}, True)],
)
def test_a_reading_counts_once_the_robot_has_moved_3_mm_or_turned_4_degrees(change, counts):
    mapper = Mapper(KHEPERA, MapOptions(sensors=(2,)), (0, 0))
    blind = {"x": 0, "y": 0, "theta": 0, "ir2": 50}
    mapper.observe(blind)
    mapper.observe(blind | {"ir2": 20} | change)
    assert len(mapper.raster().occupied) == counts


def test_a_fixed_grid_ends_where_a_growing_one_goes_on():
    run = experiment("0: v=400", Level.MAP)
    ticks = [observed_step(run) for _ in range(200)]
    assert mapped(ticks, storage=Storage.FIXED).bounds[2] == 3000
    assert mapped(ticks).bounds[2] > 3950


def test_a_saved_map_opens_as_it_was(tmp_path):
    saved = mapped(explored("room:3")[0]).as_occupancy()
    write_ros_map(tmp_path / "my map.yaml", saved)
    opened = read_ros_map(tmp_path / "my map.yaml")
    np.testing.assert_array_equal(opened.cells, saved.cells)
    assert opened.origin == pytest.approx(saved.origin)


def test_dark_walls_seem_further_and_daylight_nearer():
    def front(**lighting):
        place = world("room")
        place = replace(place, start=place.start._replace(x=47.5, y=300, heading=180), **lighting)
        return experiment("0: v=0", place=place).inputs["front"]

    assert front() == pytest.approx(21, abs=1)
    assert front(daylight=1) < front() - 3
    assert front(reflectance=0.15) > front() + 20
