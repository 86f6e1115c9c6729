"""From files, text and mappings to members."""
