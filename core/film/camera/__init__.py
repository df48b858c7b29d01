"""Where the camera is, and what it sees."""
