"""The tabs that explain a row: its moves, the algorithm and the source."""
