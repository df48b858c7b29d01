"""Drawings as objects in a scene, and the way from them to a morph."""
