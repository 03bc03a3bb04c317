"""What a robot is, simulated or real: its profile, its readings and what they mean."""
