"""The formats that sample the materials and the geometry."""
