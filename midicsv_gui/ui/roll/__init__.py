"""The piano roll and its lanes."""
