"""Keeps the robot's place from its wheels and its sensors. Start reading at `localiser.py`."""
