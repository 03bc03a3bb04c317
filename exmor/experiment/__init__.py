"""The one control loop, and what sets it up, watches it and reports on it."""
