"""A class's work: finding the hand-ins, marking and ranking them, and the reports."""
