"""Finite element models of a part, for other solvers."""
