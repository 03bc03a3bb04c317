"""The frame of the window: menus, toolbar, status line, and opening and saving files."""
