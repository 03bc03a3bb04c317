"""A run as the window needs it: its past, its next decision and the path ahead."""
