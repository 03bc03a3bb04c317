"""A time that no controller can beat. It ignores obstacles and the motors' lag."""

from math import asin, atan2, hypot, radians, sin

from exmor.behaviours.approach import ARRIVAL_ANGLE
from exmor.controllers.context import Context
from exmor.course.exercise import Exercise
from exmor.geometry import wrap
from exmor.levels import Level
from exmor.sim.noise import WHEEL_SLIP, NoiseSource
from exmor.sim.world import World

_LUCKIEST_SLIP = 4  # standard deviations, at every tick; no run is that lucky


def least_time(exercise: Exercise, context: Context, world: World) -> float | None:
    """The fewest seconds in which a trial can be solved, or None where we know no bound."""
    if context.platform.profile is None:
        return None
    drive = context.profile.drive
    outputs = drive.outputs(context.limits)
    # Rounding to the wheels' steps can add this much.
    speed = outputs["v"].high + drive.speed_step / 2
    turn_rate = radians(outputs["phi"].high) + drive.speed_step / drive.wheel_base
    # Noise can carry each wheel further than it rolls, or less far.
    luck = _LUCKIEST_SLIP * WHEEL_SLIP * NoiseSource(exercise.noise, 0, "").strength
    speed, turn_rate = (
        speed * (1 + luck) + luck * turn_rate * drive.wheel_base / 2,
        turn_rate * (1 + luck) + luck * speed * 2 / drive.wheel_base,
    )
    if exercise.level is not Level.APPROACH or world.goal is None:
        return exercise.success.distance and exercise.success.distance / speed
    ahead, aside = world.start.from_world(world.goal[:2])
    way = max(0.0, hypot(ahead, aside) - exercise.success.tolerance)
    # At best it turns towards the goal's line, forwards or backwards, at full speed all the while.
    # Its speed along that line is then `speed` times the cosine of the angle that is left.
    angle, radius = atan2(abs(aside), abs(ahead)), speed / turn_rate
    if way >= radius * sin(angle):
        driving = angle / turn_rate + (way - radius * sin(angle)) / speed
    else:
        driving = (angle - asin(sin(angle) - way / radius)) / turn_rate
    heading = world.start.heading if world.goal.heading is None else world.goal.heading
    turning = radians(abs(wrap(heading - world.start.heading)) - ARRIVAL_ANGLE) / turn_rate
    return max(driving, turning)
