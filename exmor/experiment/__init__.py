"""One run: the request, the setup made from it, the control loop and its result."""
