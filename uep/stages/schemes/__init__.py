"""The stage that compares the three schemes on a medium."""
