"""What can be learnt from a run: scores against the true world, and plots."""
