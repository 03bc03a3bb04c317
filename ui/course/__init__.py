"""Working on an exercise: opening it, and its panel."""
