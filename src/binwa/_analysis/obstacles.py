"""Why a question may be beyond the methods, and what would bring it within them, in plain words."""

MIXED_SIGNS = (
    "any number of children can be active at once and their weights have both signs, for which no"
    " method is known. A system that bounds the width, weights of one sign or a bounded sum would"
    " make the question decidable"
)
INFINITE_WIDTH = (
    "infinitely many backward children can read one position and their values have no bound, for"
    " which no method is known. A letter that stops them and must recur, a system that bounds their"
    " values or a bounded sum would make the question decidable"
)
OVERLAP = (
    "long-lived children can overlap for ever, and then no method is known for the least limsupavg"
    " or the greatest limavg. Bounded values, or recurring moments at which no child is active,"
    " would make the question decidable"
)
MIXED_THRESHOLD = (
    "every value must pass a threshold and the sums have both signs and no bound, which is"
    " undecidable in general. Weights of one sign, a system that bounds the sums or a bounded sum"
    " would make the question decidable"
)
LIMITEDNESS = (
    "the optimum may be infinite, and whether it is amounts to a limitedness problem, which is only"
    " attempted in part. `check` decides any one threshold"
)
TWO_WAY_LOOPS = (
    "a two-way child with choices may improve its sum by walking in circles, and such runs are only"
    " found on single words. A deterministic child, or one that loses by every loop, would make the"
    " question decidable"
)
AGAINST_AVERAGE = (
    "the worst word under the best run is undecidable for an average with choices. A deterministic"
    " parent whose children are deterministic, or one-way with bounded values, would make the"
    " question decidable"
)
