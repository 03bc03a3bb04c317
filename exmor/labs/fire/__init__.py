"""The fire lab."""
