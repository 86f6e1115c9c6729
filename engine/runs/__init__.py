"""Running many analyses: workers and the cache."""
