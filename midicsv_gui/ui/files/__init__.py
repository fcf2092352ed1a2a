"""Opening, saving and reloading songs."""
