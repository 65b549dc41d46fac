"""Showing a solution to others: what-ifs, the other optima, the presentation and the exports."""
