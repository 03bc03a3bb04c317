"""The corridor lab."""
