"""The stage that runs both gain methods."""
