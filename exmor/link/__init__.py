"""A real robot on a serial line, behind the same interface as the simulated one."""
