"""From a config file to checked, canonical sweeps."""
