"""`size --whole`: from a request to a gearbox with all its parts."""
