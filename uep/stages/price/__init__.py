"""The stage that prices the protection, against the best uniformly protected rival."""
