"""Small specs and systems that several test modules share."""

import binwa


def timer(parent="limavg", child="sum+", weight=1):
    """The time from each r to the next g."""
    return binwa.parse(f"""
        alphabet: r g idle
        parent {parent}
          initial: q
          q -> q : r / wait
          q -> q : g idle
        child wait forward {child}
          initial: s
          accepting: f
          s -> s : !g / {weight}
          s -> f : g
    """)


def server(deadline):
    """Takes any requests, and grants at most so many steps after the oldest."""
    moves = [(0, "idle", 0), (0, "r", 1)]
    moves += [(age, "g", 0) for age in range(1, deadline + 1)]
    moves += [(age, ["r", "idle"], age + 1) for age in range(1, deadline)]
    return binwa.System(initial=0, transitions=moves)


def only_word(prefix, loop):
    """The system of one lasso."""
    letters = [*prefix.split(), *loop.split()]
    after = [*range(1, len(letters)), len(prefix.split())]
    return binwa.System(initial=0, transitions=zip(range(len(after)), letters, after, strict=True))
