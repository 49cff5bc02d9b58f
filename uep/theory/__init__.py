"""Maths, channels, density evolution, models and gain searches: no files, no config."""
