"""ExmoR beside ir-sim in one run: the same arena, robot and rule. It needs the extra `peers`.

ir-sim gets its cheapest set-up, which is one lidar of eight beams.
"""

import json
import tempfile
from math import pi, radians
from pathlib import Path
from statistics import median

from exmor.data import WORLDS
from exmor.sim.noise import Noise
from exmor.sim.worldfile import read_world
from measure import report, seconds
from ticks import TICKS, drive

STEPS = 2000
ROUNDS = 5
RADIUS, REACH, NEAR = 0.0275, 0.05, 0.04  # ir-sim reckons in metres


def irsim_world() -> dict:
    world = read_world(WORLDS.paths()["boxes"])
    outline = [[x / 1000, y / 1000] for x, y in world.boundary.corners]
    shapes = [{"name": "linestring", "vertices": [*outline, outline[0]]}]
    shapes += [
        {"name": "polygon", "vertices": [[x / 1000, y / 1000] for x, y in box.corners]}
        for box in world.obstacles
    ]
    lidar = {"name": "lidar2d", "range_max": RADIUS + REACH, "angle_range": pi, "number": 8}
    robot = {
        "kinematics": {"name": "diff"},
        "shape": {"name": "circle", "radius": RADIUS},
        "state": [0.1, 0.1, 0],
        "vel_min": [-1, -2],
        "vel_max": [1, 2],
        "sensors": [lidar],
    }
    return {
        "world": {"width": 1, "height": 1, "step_time": 0.05},
        "robot": [robot],
        "obstacle": [{"shape": shape, "state": [0, 0, 0]} for shape in shapes],
    }


def irsim_step_seconds(file: Path) -> float:
    import irsim
    import numpy as np

    simulation = irsim.make(str(file), display=False, disable_all_plot=True, log_level="ERROR")
    ahead, spin, moves = np.array([[0.08], [0]]), np.array([[0], [radians(90)]]), []

    def run() -> None:
        for _ in range(STEPS):
            moves.append(simulation.get_lidar_scan()["ranges"].min() >= RADIUS + NEAR)
            simulation.step(ahead if moves[-1] else spin)

    time = seconds(run, 1)
    assert 0.2 < np.mean(moves) < 1 and not simulation.robot.collision, "it must roam, as ours does"
    return time / STEPS


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "arena.yaml")
        file.write_text(json.dumps(irsim_world()))
        # Turn about, so that both meet the same load on the machine.
        rounds = [
            (irsim_step_seconds(file), seconds(lambda: drive(Noise.OFF), 1) / TICKS)
            for _ in range(ROUNDS)
        ]
    theirs, ours = map(median, zip(*rounds, strict=True))
    report("ir-sim, one lidar of eight beams", f"{1 / theirs:,.0f} steps/s")
    report("ExmoR, level 1 with a rule file", f"{1 / ours:,.0f} ticks/s")
    report(
        "ExmoR over ir-sim", f"{median(a / b for a, b in rounds):.0f} times", "25, then 50 times"
    )


if __name__ == "__main__":
    main()
