"""The manual. It is installed too, as the window shows it."""
