"""TreeMorph: crossing-free morphs between two drawings of a tree."""
