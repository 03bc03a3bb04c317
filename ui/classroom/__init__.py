"""Comparing a class's files: the ranking, the race and the plots."""
