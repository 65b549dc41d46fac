"""Editing commands, the in-place editor, the inspector and the generators."""
