"""Outlines and listings: trees that are written from the top down, an item to a line or element."""
