"""Lessons and quiz questions, made from real runs."""
