"""Short ways to write a word, and words that resemble a given one."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import Literal

from binwa._model.words import Item, Repeat, Series, Word, growth, unroll

_LONGEST_BLOCK = 24
_MOST_VARIED = 4


def tidy(prefix: list[Item], loop: list[Item]) -> Word:
    """The word with its loop begun as early as can be, no repeated loop, and repeats folded."""
    if not growth(loop):
        size = len(loop)
        periods = (p for p in range(1, size + 1) if size % p == 0 and loop[p:] == loop[: size - p])
        loop = loop[: next(periods, 0)]
    shared = 0
    while loop and shared < len(prefix) and prefix[-1 - shared] == loop[-1 - shared % len(loop)]:
        shared += 1
    if shared:
        turn = -shared % len(loop)
        prefix, loop = prefix[:-shared], loop[turn:] + loop[:turn]
    return Word(compressed(prefix), compressed(loop))


def compressed(items: Sequence[Item]) -> tuple[Item, ...]:
    """The items with each long run of a block of letters written as a power."""
    result: list[Item] = []
    at = 0
    while at < len(items):
        size, times = _longest_run(items, at)
        result.append(Repeat(compressed(items[at : at + size]), times) if times > 1 else items[at])
        at += size * times
    return tuple(result)


def grown(word: Word, as_series: bool) -> Iterator[Word]:
    """What ever better lassos may tend to: a lasso with some of its powers made to grow.

    `as_series`: where the first round counts as much as the last, powers in the loop must be large
    from the start.
    """
    if growth(word.prefix) or growth(word.loop):
        return
    for loop in _with_growth(word.loop):
        if as_series:
            prefixes = (*islice(_with_growth(word.prefix), 3), word.prefix)
            yield from (Series(prefix, loop) for prefix in prefixes)
        else:
            yield Word(word.prefix, loop)
    yield from (Word(prefix, word.loop) for prefix in _with_growth(word.prefix))


def member(word: Word, count: int) -> Word:
    """The lasso in which each growing group has a fixed count."""
    return Word(with_count(word.prefix, count), with_count(word.loop, count))


def members(family: Word) -> Iterator[Word]:
    """Ever later members of a family, without end."""
    count = 1
    while True:
        yield member(family, count)
        count *= 2 if count < 1 << 20 else count


def simpler(word: Word) -> Iterator[Word]:
    """Words that might do as well as this one and are easier to read, the simplest first."""
    prefix, loop = word.prefix, word.loop
    groups = [i for i, item in enumerate(loop) if growth([item])]
    if groups:
        yield Word(prefix, with_count(loop, 1))
    if len(groups) > 1:
        yield from (Word(prefix, loop[:i] + loop[i + 1 :]) for i in groups)
    if growth(loop) == "N":
        yield Word(prefix, with_count(loop, "n"))
    if prefix and not growth(prefix):
        turns = range(len(loop) if len(loop) <= _LONGEST_BLOCK and len(groups) < 2 else 1)
        yield from (Word((), loop[turn:] + loop[:turn]) for turn in turns)
    yield from (tidy(_spelt(prefix), shorter) for shorter in _with_a_gap(_spelt(loop), None))
    yield from (tidy(shorter, _spelt(loop)) for shorter in _with_a_gap(_spelt(prefix), loop[0]))


def with_count(items: Sequence[Item], count: int | Literal["n"]) -> tuple[Item, ...]:
    """The items with another count for each growing group."""
    result: list[Item] = []
    for item in items:
        if isinstance(item, Repeat) and isinstance(item.count, str):
            result += item.items if count == 1 else [Repeat(item.items, count)]
        else:
            result.append(item)
    return tuple(result)


def _spelt(items: Sequence[Item]) -> list[Item]:
    """The items with every fixed power written out."""
    return [
        each
        for item in items
        for each in ([item] if isinstance(item, str) or growth([item]) else unroll([item]))
    ]


def _with_a_gap(items: list[Item], following: Item | None) -> Iterator[list[Item]]:
    """The items less one stretch that looks like a detour. They are a loop if nothing follows."""
    if len(items) > _LONGEST_BLOCK:
        return
    padded = [*items, items[0] if following is None else following]
    for size in range(len(items) - (following is None), 0, -1):
        for start in range(len(items) - size + 1):
            end = start + size
            repeats = padded[start] == padded[end] or items[end - 1] == items[start - 1]
            if (size == 1 or repeats) and not growth(items[start:end]):
                yield items[:start] + items[end:]


def _with_growth(items: tuple[Item, ...]) -> Iterator[tuple[Item, ...]]:
    powers = {i: item for i, item in enumerate(items) if isinstance(item, Repeat)}
    longest = sorted(powers, key=lambda i: powers[i].count, reverse=True)[:_MOST_VARIED]
    for size in range(1, len(longest) + 1):
        for chosen in combinations(longest, size):
            yield tuple(
                Repeat(powers[i].items, "n") if i in chosen else item
                for i, item in enumerate(items)
            )


def _longest_run(items: Sequence[Item], at: int) -> tuple[int, int]:
    """The size of the block whose repeats from here cover most, and their number."""
    best = (1, 1)
    for size in range(1, min(_LONGEST_BLOCK, (len(items) - at) // 2) + 1):
        end = at + size
        while end < len(items) and items[end] == items[end - size] and isinstance(items[end], str):
            end += 1
        times = (end - at) // size
        if times > 1 and size * times >= (3 if size == 1 else 6):
            best = max(best, (size, times), key=lambda run: run[0] * run[1])
    return best
