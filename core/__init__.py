"""Everything that computes. Needs numpy and pure-Python wheels, and never imports bpy."""
