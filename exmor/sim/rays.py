"""How far each proximity sensor sees: the nearest hit of its fan of rays.

This is the hottest code of a tick, so it is written in plain floats and tries few rays. A wall
lies wholly beyond the line through its nearest point, square to the direction of that point. So
only rays that reach past that line can hit it, and for each direction the rays are listed
beforehand, by how far they reach that way.
"""

from math import atan2, cos, floor, hypot, radians, sin, sqrt, tau

from exmor.immutable import Immutable
from exmor.robot.profile import ProximitySensor
from exmor.sim.walls import Nearby

# Reach in the listed direction; the sensor's index and reach; origin x, y; unit direction x, y.
_Ray = tuple[float, int, float, float, float, float, float]

_SECTORS = 180
_SECTORS_PER_RADIAN = _SECTORS / tau
_JOINT = 1e-9  # segments overlap by this much, so that no ray slips through a corner


class RayCaster(Immutable):
    """Casts the rays of a robot's proximity sensors against the walls near it."""

    def __init__(self, sensors: tuple[ProximitySensor, ...]) -> None:
        self.horizon = max((hypot(s.x, s.y) + s.reach for s in sensors), default=0.0)
        self._rays_towards = [self._list_rays(sensors, sector) for sector in range(_SECTORS)]

    def cast(self, x: float, y: float, angle: float, nearby: Nearby) -> dict[int, float]:
        """The distance for each sensor that has a wall within reach. The angle is in radians."""
        seen: dict[int, float] = {}
        horizon, rays_towards = self.horizon, self._rays_towards
        segments, discs = nearby
        c, s = cos(angle), sin(angle)
        for ax, ay, tx, ty, length in segments:
            # The robot in the segment's frame, which runs from (0, 0) to (length, 0).
            along, off = (x - ax) * tx + (y - ay) * ty, (y - ay) * tx - (x - ax) * ty
            to_end = -along if along < 0.0 else length - along if along > length else 0.0
            gap = hypot(to_end, off)
            if gap > horizon:
                continue
            hx, hy = c * tx + s * ty, s * tx - c * ty
            bearing = atan2(-off * hx - to_end * hy, to_end * hx - off * hy)
            sector = floor(bearing * _SECTORS_PER_RADIAN)
            for reach, index, limit, ox, oy, ux, uy in rays_towards[sector]:
                if reach < gap:
                    break
                closing = ux * hy + uy * hx
                distance = -(off + ox * hy + oy * hx) / closing if closing else -1.0
                if 0.0 <= distance < limit and (index not in seen or distance < seen[index]):
                    hit = along + (ox + distance * ux) * hx - (oy + distance * uy) * hy
                    if -_JOINT <= hit <= length + _JOINT:
                        seen[index] = distance
        for cx, cy, radius in discs:
            # The disc in the robot's frame.
            ahead, left = (cx - x) * c + (cy - y) * s, (cy - y) * c - (cx - x) * s
            gap = hypot(ahead, left) - radius
            sector = floor(atan2(left, ahead) * _SECTORS_PER_RADIAN)
            for reach, index, limit, ox, oy, ux, uy in rays_towards[sector]:
                if reach < gap:
                    break
                middle = (ahead - ox) * ux + (left - oy) * uy
                aside = (left - oy) * ux - (ahead - ox) * uy
                if middle > 0 and abs(aside) <= radius:
                    distance = max(0.0, middle - sqrt(radius * radius - aside * aside))
                    if distance < seen.get(index, limit):
                        seen[index] = distance
        return seen

    def _list_rays(self, sensors: tuple[ProximitySensor, ...], sector: int) -> list[_Ray]:
        bearing = (sector + 0.5) / _SECTORS_PER_RADIAN
        slack = self.horizon * 0.5 / _SECTORS_PER_RADIAN  # for the rest of the sector
        rays = []
        for index, sensor in enumerate(sensors):
            for facing in sensor.rays:
                ux, uy = cos(radians(facing)), sin(radians(facing))
                reach = sensor.x * cos(bearing) + sensor.y * sin(bearing)
                reach += sensor.reach * max(0.0, ux * cos(bearing) + uy * sin(bearing))
                rays.append((reach + slack, index, sensor.reach, sensor.x, sensor.y, ux, uy))
        return sorted(rays, reverse=True)
