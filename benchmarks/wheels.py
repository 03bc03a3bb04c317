"""How far a worn robot's odometry is off after 2 m, before and after calibrating its wheels."""

from math import dist
from statistics import fmean, median, quantiles

from exmor.data import ROBOTS
from exmor.robot.odometry import WheelOdometry
from exmor.robot.profile import Profile, read_profile
from exmor.robot.wheelcalibrating import with_wheels
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise
from exmor.sim.simulator import Simulator
from exmor.sim.workshop import measure_wheels
from exmor.text.diagnostics import ExmorError
from measure import report

SEEDS = range(1000, 1200)
OPEN = load_world("open").world


def drift(profile: Profile, seed: int) -> float:
    robot = Simulator(OPEN, profile, Noise.WORN, seed)
    for _ in range(3000):  # or it would slip just as it did in the calibration, which flatters
        robot.wait(0.05)
    odometry = WheelOdometry(profile.drive, OPEN.start, robot.sense().encoders)
    robot.drive((10, 10))
    while odometry.path_length < 2000:
        robot.wait(0.05)
        odometry.update(robot.sense().encoders)
    return dist(odometry.pose[:2], robot.body.pose[:2])


def main() -> None:
    khepera, before, after = read_profile(ROBOTS.find("khepera")), [], []
    for seed in SEEDS:
        try:
            wheels = measure_wheels(khepera, Noise.WORN, seed)
        except ExmorError:
            continue
        before.append(drift(khepera, seed))
        after.append(drift(with_wheels(khepera, wheels, "measured"), seed))
    report("calibrations that gave a result", f"{len(after)} of {len(SEEDS)}")
    for name, drifts in (("before", before), ("after", after)):
        figures = fmean(drifts), median(drifts), quantiles(drifts, n=10)[-1]
        report(
            f"drift {name}: mean, median, 90 % under", "{:.0f}, {:.0f}, {:.0f} mm".format(*figures)
        )
    report("mean after over mean before", f"{fmean(after) / fmean(before):.2f}", "0.33")
    thirds = sum(new <= old / 3 for old, new in zip(before, after, strict=True))
    report("single drives cut to a third", f"{thirds} of {len(after)}")


if __name__ == "__main__":
    main()
