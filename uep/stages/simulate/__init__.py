"""The stage that builds designed codes and measures their error rates."""
