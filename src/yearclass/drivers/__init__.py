"""A search of the environment for drivers of recruitment, survival or growth."""
