"""Helpers over Blender's API that know nothing of trees. Every version check is in `versions`."""
