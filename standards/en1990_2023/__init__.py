"""EN 1990:2023, basis of structural and geotechnical design."""
