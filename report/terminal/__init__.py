"""Results as summaries in a terminal."""
