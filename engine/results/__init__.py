"""What the engine answers, as plain frozen values."""
