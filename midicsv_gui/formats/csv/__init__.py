"""The CSV codec."""
