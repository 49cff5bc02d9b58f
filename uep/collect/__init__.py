"""From shards to the rows of the parquet files."""
