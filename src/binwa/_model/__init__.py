"""Automata, value functions, words and answers: frozen data, checked once when built."""
