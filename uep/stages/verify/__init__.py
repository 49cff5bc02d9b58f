"""The stage that measures designed codes again, by density evolution."""
