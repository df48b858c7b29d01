"""The floor, light and camera round a morph."""
