"""Exact best and worst values of bidirectional nested weighted automata."""

__version__ = "1.0.0"
