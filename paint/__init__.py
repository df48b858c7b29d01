"""The painter: a film as a video or frames, drawn with Skia and encoded with FFmpeg, without Blender.

`backend`, `crew` and `encoding` run in the caller's process. Only the workers import Skia.
"""
