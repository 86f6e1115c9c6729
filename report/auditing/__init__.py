"""The audit of a saved result, and of the claims of a report made elsewhere."""
