"""The labs. They are built on `exmor.api` alone, and found as entry points."""
