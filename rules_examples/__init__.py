"""Example controllers, installed as `exmor_examples`."""
