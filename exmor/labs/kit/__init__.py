"""What labs share. These names are public, like those of `exmor.api`."""

from exmor.labs.kit.drives import SteeredDrive, WheeledDrive
from exmor.labs.kit.ranging import Laser, RangeSensor
from exmor.labs.kit.subsumption import Subsumption
from exmor.labs.kit.walls import WallFollower

__all__ = ["Laser", "RangeSensor", "SteeredDrive", "Subsumption", "WallFollower", "WheeledDrive"]
