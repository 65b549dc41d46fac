"""Holding a formulation against brute force, and finding where it goes wrong."""
