"""Holding a formulation against brute force, and finding where it goes wrong."""

CHECK_TIME_LIMIT = 6.0
