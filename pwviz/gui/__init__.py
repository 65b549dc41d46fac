"""The window. This is the only package that imports Qt, and this file does not, so `preflight` can run first."""
