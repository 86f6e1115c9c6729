"""Each kind of member as a problem in plane stress."""
