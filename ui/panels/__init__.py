"""What the docks hold. Each panel is built when it is first shown."""
