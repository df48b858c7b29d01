"""From rows and columns to a tree, whichever file or value held them."""
