"""Other people's files: micromouse mazes and ROS maps."""
