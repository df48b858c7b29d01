"""How thick the branches and nodes are, and which color each has at each instant."""
