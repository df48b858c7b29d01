"""The formats of phylogenies and taxonomies."""
