"""Render settings, pictures, videos and exports."""
