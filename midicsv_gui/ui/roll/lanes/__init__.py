"""Velocities, controllers and tempo, drawn under the notes."""
