"""Linear programs that choose degree distributions."""
