"""From a name, a file or a text to a checked controller."""
