"""The two gain methods, applied to codes that are already designed."""
