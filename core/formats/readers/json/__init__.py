"""The ways in which JSON holds a tree."""
