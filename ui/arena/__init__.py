"""The arena, and the editor of worlds."""
