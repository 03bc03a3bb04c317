"""From a command to the wheels, and from the wheels to the odometry."""

from math import pi

import pytest

from helpers import experiment, finished


@pytest.mark.parametrize("side", [1, -1])
def test_the_rate_of_turn_is_limited_even_at_a_modest_speed(side):
    assert experiment(f"0: v=40, phi={side * 500}").step().outputs == {"v": 40, "phi": side * 360}


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("side", [1, -1])
def test_a_wheel_that_would_be_too_fast_scales_both_outputs_in_any_direction(way, side):
    # Half a turn a second adds pi * 26 mm/s to the outer wheel, which can do 1016.
    share = 1016 / (1000 + pi * 26)
    outputs = experiment(f"0: v={way * 1000}, phi={side * 180}").step().outputs
    assert outputs == pytest.approx({"v": way * 1000 * share, "phi": side * 180 * share})


@pytest.mark.parametrize("side", [1, -1])
def test_theta_starts_again_after_half_a_turn(side):
    # 70 deg/s are four steps of each wheel: 32 / 26 rad/s, for 4 s less the lag. That is 280 deg.
    run = finished(f"0: phi={side * 70}", time_limit=4)
    assert run.inputs["theta"] == pytest.approx(side * (280 - 360), abs=0.3)
