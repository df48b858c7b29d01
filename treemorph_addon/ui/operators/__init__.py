"""What the buttons do, and what scripts call as `bpy.ops.treemorph`."""
