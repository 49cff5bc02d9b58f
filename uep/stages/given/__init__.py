"""The stage that finds the thresholds of codes that users give."""
