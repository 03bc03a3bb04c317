"""How well the balls lab's robot finds its pose from one picture that shows two beacons or more."""

from collections.abc import Callable, Iterator
from itertools import count, islice
from math import dist, inf
from random import Random

import numpy as np

from exmor.api import Pose, wrap
from exmor.labs.balls.known import HALF_SIDE, RADIUS
from exmor.labs.balls.lab import Balls
from exmor.labs.balls.lighting import LIGHTS
from exmor.labs.balls.localising import pose_from_two

POSES, SEED = 500, 100
MOST_MM, MOST_DEGREES = 50, 5


def pictures(lab: Balls, seed: int) -> Iterator[tuple[Pose, dict]]:
    """The truth and the inputs, at any pose of a new field from which two beacons truly show."""
    for number in count(1):
        random = Random(f"{seed} {number}")
        scene, robot = lab.scene(number, random), lab.robot()
        place = random.uniform(-HALF_SIDE, HALF_SIDE), random.uniform(-HALF_SIDE, HALF_SIDE)
        scene.pose = Pose(*place, random.uniform(-180, 180))
        if scene.world.obstruction(place, RADIUS) or len(scene.beacons_in_view()) < 2:
            continue
        inputs = {"t": 0.0}
        for sensor in robot.sensors:
            inputs |= sensor.read(scene)
        for perceiver in robot.perceivers:
            inputs |= perceiver.perceive(inputs)
        yield scene.pose, inputs


def located(inputs: dict) -> Pose | None:
    pose = Pose(inputs["field_x"], inputs["field_y"], inputs["heading"])
    return pose if inputs["located"] else None


def by_circles_alone(inputs: dict) -> Pose | None:
    seen = sorted(inputs["sightings"], key=lambda each: each.bearing)
    others = [each for each in seen if each.at != seen[0].at]
    return pose_from_two(seen[0], others[-1]) if others else None


def sample(lab: Balls, poses: int = POSES, seed: int = SEED) -> list[tuple[Pose, dict]]:
    return list(islice(pictures(lab, seed), poses))


def misses(taken: list[tuple[Pose, dict]], method: Callable = located) -> list[tuple[float, float]]:
    """In mm and degrees. To find no pose is to miss."""
    poses = [(truth, method(inputs)) for truth, inputs in taken]
    return [
        (dist(truth[:2], found[:2]), abs(wrap(truth.heading - found.heading)))
        if found
        else (inf, inf)
        for truth, found in poses
    ]


def share_within(errors: list[tuple[float, float]]) -> float:
    return sum(mm <= MOST_MM and degrees <= MOST_DEGREES for mm, degrees in errors) / len(errors)


def main() -> None:
    from measure import report  # here, as the tests load this file from another folder

    for light in LIGHTS:
        taken, unadapted = sample(Balls(light=light)), sample(Balls(light=light, adapt=False))
        errors = misses(taken)
        report(f"{light}: within 50 mm and 5 degrees", f"{share_within(errors):.1%}", "95%")
        report("  median error", "{:.1f} mm, {:.2f} deg".format(*np.median(errors, axis=0)))
        report("  by the circles alone", f"{share_within(misses(taken, by_circles_alone)):.1%}")
        report("  without adapting", f"{share_within(misses(unadapted)):.1%}")


if __name__ == "__main__":
    main()
