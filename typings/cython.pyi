"""Cython ships no types for its pure-Python mode."""

from typing import Any

def __getattr__(name: str) -> Any: ...
