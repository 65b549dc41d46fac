"""The decomposition as a timeline, and the controls that move along it."""
