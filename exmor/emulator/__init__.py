"""A robot's end of the serial line, for a simulated robot. It shares no code with the driver."""
