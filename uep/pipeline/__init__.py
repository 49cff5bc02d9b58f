"""What the Snakefile needs: which shards a config wants, and what they are called."""

CONFIG_VARIABLE = "UEP_CONFIG"
"""How `uep run` names the config, past Snakemake's own loader, which fails on some encodings."""
