"""The `uep` command."""
