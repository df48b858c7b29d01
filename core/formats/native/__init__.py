"""TreeMorph's own two files: the drawing file and the morph file."""
