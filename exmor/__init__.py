"""ExmoR: experiments with mobile robots."""

__version__ = "0.1.0"
