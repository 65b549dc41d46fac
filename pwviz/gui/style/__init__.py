"""Themes, and the small widgets and painters that give every panel the same look."""
