"""From a morph to a video, frames, a page, a scene or an export, for the command and for Python."""
