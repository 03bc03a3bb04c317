"""Lark grammars, installed as `exmor_grammars`."""
