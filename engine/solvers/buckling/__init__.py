"""The elastic buckling load of a member in plane stress."""
