"""The truth of a trial: the eight scenarios, the uneven floor, and the judge."""

from random import Random

from exmor.api import Command, Line, Point, Polygon, Pose, Robot, Scene, Shape, Velocity, World
from exmor.labs.corridor.grades import FULFILLED, STOPPED, TOUCHED
from exmor.labs.kit import Standstill

SCENARIOS = {
    "A": "following the corridor",
    "B": "a dead end",
    "C": "a corner",
    "D": "cases on both sides",
    "E": "cases on one side",
    "F": "an open door, with its doorway behind it",
    "G": "an open door, with its doorway before it",
    "H": "a door that opens into a room",
}
WIDTH, DOOR = 2380.0, 800.0
SIDE = WIDTH / 2
OBSTACLE = 7000.0  # from the corridor's beginning

_CASE_DEPTH, _GAP, _MOST_OFF_CENTRE = 400.0, 1000.0, 250.0
_LEAF, _WALL, _ROOM = 40.0, 150.0, 3000.0
_RUN_OUT = 4500.0  # beyond a finishing line, so that no sonar sees the end of the world
_NEAR_THE_END = 2000.0  # mm from a dead end, within which the robot must stop
_PAST_THE_CORNER, _INTO_THE_ROOM = 2000, 1000  # mm beyond the corridor's wall, to finish
_STANDSTILL_SECONDS, _STANDSTILL_RADIUS = 3.0, 50.0
_LEAST_VEER, _MOST_VEER, _BUMPS = 0.5, 1.5, 3.0  # degrees a metre


class CorridorScene(Scene):
    """One scenario with its judge. It is laid out on the left, and mirrored if `side` is -1."""

    def __init__(self, scenario: str, random: Random) -> None:
        self.scenario, self.side = scenario, random.choice((1, -1))
        start = Pose(random.uniform(800, 1800), random.uniform(-500, 500), random.uniform(-10, 10))
        self._veer = random.choice((1, -1)) * random.uniform(_LEAST_VEER, _MOST_VEER)
        self._finish = 15000.0 if scenario == "A" else OBSTACLE + 3000
        boundary = self._sided(_outline(scenario, self._finish + _RUN_OUT))
        obstacles = tuple(self._sided(each) for each in _obstacles(scenario, random))
        name = f"{scenario}: {SCENARIOS[scenario]}"
        super().__init__(World(name, start, boundary=boundary, obstacles=obstacles), random)
        self.figures = {"scenario": scenario, "mark": STOPPED}
        self._standstill = Standstill(_STANDSTILL_RADIUS, start[:2])

    def move(self, robot: Robot, velocity: Velocity, seconds: float) -> float:
        """Move the robot, while the suitcase pulls to one side and the floor jolts it."""
        veer = self._veer + _BUMPS * self.random.standard_normal()
        turn = velocity.turn + veer * velocity.ahead / 1000
        return super().move(robot, velocity._replace(turn=turn), seconds)

    def update(self, command: Command) -> None:
        if self.problem is not None:
            return
        stands = self._standstill.update(self.pose[:2], self.time) >= _STANDSTILL_SECONDS
        is_at_the_end = self.scenario == "B" and self.pose.x > OBSTACLE - _NEAR_THE_END
        if self.collisions:
            self.figures["mark"] = TOUCHED
            self.fail(f"touched something in scenario {self.scenario}")
        elif self._is_through() or (stands and is_at_the_end):
            self.figures["mark"] = FULFILLED
            self.succeed()
        elif stands:
            self.fail(f"stopped short in scenario {self.scenario}")

    def draw(self) -> list[Shape]:
        """The line to cross or, in a dead end, to stop beyond."""
        x = OBSTACLE - _NEAR_THE_END if self.scenario == "B" else self._finish
        ends: list[Point] = [(x, -SIDE), (x, SIDE)]
        if self.scenario == "C":
            ends = [
                (OBSTACLE + along, self.side * (SIDE + _PAST_THE_CORNER)) for along in (0, WIDTH)
            ]
        return [Line(ends, "#009e73")]

    def _is_through(self) -> bool:
        """Whether the robot has got down the corridor, round the corner, or into the room."""
        beyond_the_wall = _PAST_THE_CORNER if self.scenario == "C" else _INTO_THE_ROOM
        return self.pose.x > self._finish or self.side * self.pose.y > SIDE + beyond_the_wall

    def _sided(self, shape: Polygon) -> Polygon:
        return Polygon(tuple((x, self.side * y) for x, y in shape.corners))


def _outline(scenario: str, end: float) -> Polygon:
    opening: list[Point] = []
    if scenario == "B":
        end = OBSTACLE
    elif scenario == "C":
        end, far = OBSTACLE + WIDTH, SIDE + _PAST_THE_CORNER + _RUN_OUT
        opening = [(end, far), (OBSTACLE, far), (OBSTACLE, SIDE)]
    elif scenario in "FGH":
        opening = _room(OBSTACLE - DOOR if scenario == "G" else OBSTACLE + _LEAF)
    return Polygon(((0, -SIDE), (end, -SIDE), (end, SIDE), *opening, (0, SIDE)))


def _room(doorway: float) -> list[Point]:
    """A room's outline, from the far doorpost round to the near one."""
    middle, inside = doorway + DOOR / 2, SIDE + _WALL
    half = [(DOOR / 2, SIDE), (DOOR / 2, inside), (_ROOM / 2, inside), (_ROOM / 2, inside + _ROOM)]
    return [(middle + x, y) for x, y in half] + [(middle - x, y) for x, y in reversed(half)]


def _obstacles(scenario: str, random: Random) -> list[Polygon]:
    def block(depth: float, one_edge: float, other_edge: float) -> Polygon:
        return Polygon.box((OBSTACLE, one_edge), (OBSTACLE + depth, other_edge))

    gap_edge = random.uniform(0, _MOST_OFF_CENTRE) + _GAP / 2
    if scenario == "D":
        return [block(_CASE_DEPTH, SIDE, gap_edge), block(_CASE_DEPTH, -SIDE, gap_edge - _GAP)]
    if scenario == "E":
        return [block(_CASE_DEPTH, SIDE, 0)]
    if scenario == "H":
        return [block(_LEAF, SIDE + _WALL, SIDE + _WALL + DOOR)]
    return [block(_LEAF, SIDE, SIDE - DOOR)] if scenario in "FG" else []
