"""The rule language, one module for each stage. `check.py` shows the order."""
