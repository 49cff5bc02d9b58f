"""`uep run`: its options, its view of a run's progress, and how it stops."""
