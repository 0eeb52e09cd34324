"""Prices sequences in compiled code, for searches. Its modules import Numba."""
