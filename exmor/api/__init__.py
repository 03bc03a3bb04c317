"""ExmoR's public names. The manual's page on Python has an example for each kind of plug-in."""

from exmor.api.running import Result, run, run_lab
from exmor.control import Signal
from exmor.geometry import Point, Pose, wrap
from exmor.mapping.beam import Beam
from exmor.plugins.kinds import Command, Controller, Inputs, MappingMethod, Strategy
from exmor.plugins.lab import Lab, option
from exmor.plugins.parts import Drive, Perceiver
from exmor.plugins.scene import Robot, Scene, Sensor
from exmor.plugins.sketch import Disc, Lamp, Line, Picture, Shape
from exmor.sim.motion import Velocity
from exmor.sim.world import Circle, Polygon, World
from exmor.text.diagnostics import ExmorError

__all__ = [
    "Beam",
    "Circle",
    "Command",
    "Controller",
    "Disc",
    "Drive",
    "ExmorError",
    "Inputs",
    "Lab",
    "Lamp",
    "Line",
    "MappingMethod",
    "Perceiver",
    "Picture",
    "Point",
    "Polygon",
    "Pose",
    "Result",
    "Robot",
    "Scene",
    "Sensor",
    "Shape",
    "Signal",
    "Strategy",
    "Velocity",
    "World",
    "option",
    "run",
    "run_lab",
    "wrap",
]
