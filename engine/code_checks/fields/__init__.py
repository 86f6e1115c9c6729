"""The checks that rest on a stress field: of its own route, and of the ties and nodes of every route."""
