"""The best lot sizes for one sequence. Only `kernel`, which searches use, imports Numba."""
