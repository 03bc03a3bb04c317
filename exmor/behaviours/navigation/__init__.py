"""Finding a way past walls. Detours and level 5 are built on this."""
