"""Tables, figures and the report. They read parquet and nothing else."""
