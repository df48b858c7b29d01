"""Motions in closed form, from which the search starts. None has been checked for crossings."""
