"""One descriptor for each kind of member."""
