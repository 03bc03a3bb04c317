"""What every part of the window uses: theme, icons, small widgets and translation."""
