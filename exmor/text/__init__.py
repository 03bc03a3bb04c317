"""Texts and their files: places in a text, reading and saving it, and what is wrong with it."""
