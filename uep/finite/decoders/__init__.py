"""Decoders of real frames."""
