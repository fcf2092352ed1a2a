"""Doing the same work to many files, on all cores. Nothing here imports Qt."""
