"""A morph's labels: text objects, and the nodes that place them."""
