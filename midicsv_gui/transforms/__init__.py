"""Changes to many records at once. Each is a function from a scope and parameters to an Edit."""
