"""A stress field, drawn as a model of struts and ties."""
