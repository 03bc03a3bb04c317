"""Writing a run down as a trace or a recording, and playing a recording."""
