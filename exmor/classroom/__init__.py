"""What a teacher sets: exercises."""
