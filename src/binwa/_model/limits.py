"""The limits on input. Each lies far above real use, and passing one is refused clearly."""

MOST_FILE_BYTES = 1 << 30
"""The size of a spec or system, once it is decompressed."""

MOST_DIGITS = 100_000
"""The length of a number: a weight, a bound of a bounded sum, a threshold, a count in a word."""

MOST_EXPONENT = 1000
"""The size of the exponent of a weight such as `1e9`, which QuAK's files may hold."""

MOST_SUM_RANGE_DIGITS = 1000
"""The range U - L of a bounded sum is at most ten to this power. Each configuration holds a sum."""

MOST_NESTING = 100
"""The depth of the groups in a word, and of the parentheses in a formula."""

MOST_TRANSITIONS = 50_000_000
"""The transitions of one file, once lists of states and letters, `*` and `!` are spelt out."""

MOST_CHILD_STATES = 1_000_000
"""The pairs of a state and a running result that one child of the solver may reach."""

MOST_STATES_OF_WIDE_SUM = 20_000
"""The same for a bounded sum whose range alone is beyond that, so that it is refused at once."""
