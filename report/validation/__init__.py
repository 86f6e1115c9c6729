"""A validation as tables, figures and a page of the manual."""
