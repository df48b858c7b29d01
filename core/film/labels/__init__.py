"""Labels: which are shown, where they stand in each drawing, and how they travel between drawings."""
