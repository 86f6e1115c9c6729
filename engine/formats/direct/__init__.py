"""The formats that need a few analyses with named sets of material values."""
