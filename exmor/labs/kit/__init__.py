"""What labs share. These names are public, like those of `exmor.api`."""

from exmor.labs.kit.drives import SteeredDrive, WheeledDrive
from exmor.labs.kit.odometer import Odometer
from exmor.labs.kit.ranging import Laser, RangeSensor
from exmor.labs.kit.subsumption import Subsumption
from exmor.labs.kit.walls import WallFollower
from exmor.robot.standstill import Standstill

__all__ = [
    "Laser",
    "Odometer",
    "RangeSensor",
    "Standstill",
    "SteeredDrive",
    "Subsumption",
    "WallFollower",
    "WheeledDrive",
]
