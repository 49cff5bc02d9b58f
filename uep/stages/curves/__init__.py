"""The stage that traces example codes."""
