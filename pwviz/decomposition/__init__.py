"""From a vertex order to bags to nice nodes: search, bounds and validation."""
