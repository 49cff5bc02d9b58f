"""Numerical building blocks that know nothing of codes' designs, files or the workflow."""
