"""Density evolution: the thresholds that belief propagation really reaches."""
