"""The window, installed as `exmor_ui`. Everything that imports Qt is here."""
