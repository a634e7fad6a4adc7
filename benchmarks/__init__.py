"""Benchmarks. Each module here with a function `run(quick)` is one, and prints Markdown."""
