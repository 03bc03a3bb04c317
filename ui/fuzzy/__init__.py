"""What the window has for fuzzy controllers alone."""
