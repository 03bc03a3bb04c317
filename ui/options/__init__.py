"""The options dialogue: the values behind the names."""
