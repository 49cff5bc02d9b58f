"""What each command tells people, from what its function returns."""
