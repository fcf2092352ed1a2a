"""What the mouse does between a press and its release, one class to a file."""
