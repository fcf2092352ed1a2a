"""The rules, by subject. Each module ends with its declarations."""
