"""Determinism as the paper defines it."""


def is_deterministic(spec):
    """One initial state, one move per letter, and no move out of a child's accepting state."""
    for automaton in (spec.parent, *spec.children.values()):
        rows = set(automaton.transitions)
        if len(automaton.initial) > 1 or len({row[:2] for row in rows}) < len(rows):
            return False
    return not any(
        row[0] in child.accepting[0]
        for child in spec.children.values()
        for row in child.transitions
    )
