"""Traces: a word is cut down to a short lasso, a run is chosen, and its calls are replayed."""
