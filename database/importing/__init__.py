"""From a user's table to specimens: layouts, parsing and the quality gates."""
