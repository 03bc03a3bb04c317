"""The balls lab."""
