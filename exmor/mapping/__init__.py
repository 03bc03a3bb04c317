"""Grid maps from sensor readings and odometry, by three methods."""
