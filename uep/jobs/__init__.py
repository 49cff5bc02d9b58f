"""What the rules run: one module each, whose `run` wires files to functions."""
