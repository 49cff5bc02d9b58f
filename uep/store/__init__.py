"""Files: shards, parquet, and writing either so that a crash leaves nothing half done."""
