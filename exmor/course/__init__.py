"""Exercises: their files, their trials, and the judge of each trial."""
