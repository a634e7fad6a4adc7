"""Answers, automata and runs as text and as pictures."""
