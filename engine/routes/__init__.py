"""The complete ways to verify a member."""
