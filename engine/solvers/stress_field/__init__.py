"""The load that struts and ties can carry on the mesh of plane stress, with no tension in the concrete."""
