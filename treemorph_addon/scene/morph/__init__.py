"""The morph object: its mesh, keys, branches, look, timing and record."""
