"""Playing and recording. A song becomes a `Timeline`, which the engine process sends on time."""
