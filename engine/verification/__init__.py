"""From resistances to a verdict."""
