"""The makers of the manual's pictures, and of contact sheets. scripts/picture runs them."""
