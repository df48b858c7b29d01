"""The web page: a film as one .html file, and the same in a notebook cell.

The Python files pack the film. The JavaScript in script/ plays it.
"""
