"""Membership of short lassos, straight from the definition, and random inputs to try it on."""

from itertools import product

from binwa import ANY, Parent, Spec, System


def spec_over(alphabet, **options):
    parent = Parent("limavg", initial="q", transitions=[("q", ANY, "q", 0)])
    return Spec(parent, alphabet=alphabet, **options)


def lassos(letters, longest=3):
    for size in range(1, longest + 1):
        for word in product(letters, repeat=size):
            yield from ((word[:cut], word[cut:]) for cut in range(size))


def has_fair_run(initial, successors, sets):
    """Whether a reachable node lies on cycles that together meet every set, given as a test."""

    def beyond(nodes):
        seen, stack = set(), list(nodes)
        while stack:
            new = set(successors(stack.pop())) - seen
            seen |= new
            stack += new
        return seen

    ahead = {node: beyond([node]) for node in beyond(initial)}
    components = ([m for m in ahead[node] if node in ahead[m]] for node in ahead)
    return any(nodes and all(any(map(fair, nodes)) for fair in sets) for nodes in components)


def accepts(system, prefix, loop, reads=lambda label, letter: label == letter):
    word, moves = [*prefix, *loop], {}
    for source, label, target, _ in system.transitions:
        moves.setdefault(source, []).append((label, target))

    def successors(node):
        state, i = node
        after = i + 1 if i + 1 < len(word) else len(prefix)
        return [(target, after) for label, target in moves.get(state, ()) if reads(label, word[i])]

    sets = [lambda node, states=states: node[0] in states for states in system.accepting]
    return has_fair_run([(state, 0) for state in system.initial], successors, sets)


def language(system, letters, longest=3):
    return {lasso for lasso in lassos(letters, longest) if accepts(system, *lasso)}


def random_system(rng, letters):
    states = range(rng.randint(1, 3))
    return System(
        initial=rng.sample(states, rng.randint(1, len(states))),
        transitions=[row for row in product(states, letters, states) if rng.random() < 0.6],
        accepting=[[rng.choice(states)] for _ in range(rng.randint(0, 2))],
    )


def random_formula(rng, names, depth=2):
    if not depth or rng.random() < 0.3:
        return rng.choice(["", "!"]) + rng.choice(names)
    left, right = (random_formula(rng, names, depth - 1) for _ in range(2))
    return f"{rng.choice(['', '!'])}({left} {rng.choice('&|')} {right})"


def hoa(body, names="a b", acceptance="0 t", more="Start: 0"):
    quoted = " ".join(f'"{name}"' for name in names.split())
    header = f"AP: {len(names.split())} {quoted}\nAcceptance: {acceptance}\n{more}"
    return f"HOA: v1\n{header}\n--BODY--\n{body}\n--END--\n"
