"""A file or folder for each format. Each fills a RawGraph, and registry.py lists them."""
