"""The problem, its parameters, its result and its legend."""
