"""What a morph wears: its branches, colors and widths, as the film gives them."""
