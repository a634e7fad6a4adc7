#!/bin/sh
# One spec, two arbiters and a log. `make demo` runs this with binwa on the PATH.
set -eu
cd "$(dirname "$0")"

say() { printf '\n== %s\n' "$1"; }
run() {
    printf '\n$ %s\n' "$*"
    "$@"
}

cat <<'TEXT'
Clients a and b share a bus. examples/lag.nwa measures the average lag of b:
the steps from each request ahead to a grant, and from each use of the data back to one.
In a witness, the part in parentheses repeats for ever.
TEXT

say 'Priority for a: ideal while a is silent, but b can lag without bound, or starve.'
run binwa min lag.nwa --system priority.nwa
run binwa max lag.nwa --system priority.nwa

say 'Fixed turns: a worse best case, since turns are wasted, but a bound and no starvation.'
run binwa min lag.nwa --system turns.nwa
run binwa max lag.nwa --system turns.nwa --explain

say 'The same spec on a log of the arbiter with fixed turns: between the two.'
run binwa monitor lag.nwa arbiter.log --top 1
