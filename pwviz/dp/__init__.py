"""The formulation interface, the one engine, the run that it returns, and explanations of that run."""
