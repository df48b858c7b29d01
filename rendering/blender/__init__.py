"""The back end that has Blender do the work. `process` runs here, and the other files inside Blender."""
