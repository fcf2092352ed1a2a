"""A song as columns of midicsv records, what follows from them, and the one way to change them."""
