"""The member file: its schema and its reading."""
