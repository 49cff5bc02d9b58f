"""The stage that solves the LPs."""
