"""The simulator: worlds, walls, noise, and a robot that lives among them."""
