"""Spells out rows whose fields stand for lists: several sources, several letters, `*`.

The lists of a field stand one after the other in `items`, and list i runs from `ends[i]` to
`ends[i + 1]`.
"""

from __future__ import annotations

from array import array
from typing import Any

import cython


def count_rows(
    source: cython.int[::1],
    letter: cython.int[::1],
    state_sizes: cython.int[::1],
    letter_sizes: cython.int[::1],
    most: cython.longlong,
) -> tuple[int, int]:
    """How many of the rows stand for at most `most` transitions in all, and for how many."""
    total: cython.longlong = 0
    more: cython.longlong
    row: cython.int
    for row in range(len(source)):
        more = cython.cast(cython.longlong, state_sizes[source[row]]) * letter_sizes[letter[row]]
        if total + more > most:
            return row, total
        total += more
    return len(source), total


def ends(sizes: cython.int[::1]) -> array[int]:
    """The ends of lists of these sizes."""
    result: array[int] = array("i", [0]) * (len(sizes) + 1)
    end: cython.int[::1] = result
    i: cython.int
    for i in range(len(sizes)):
        end[i + 1] = end[i] + sizes[i]
    return result


def spell_out(
    columns: list[Any],
    state_ends: cython.int[::1],
    state_items: cython.int[::1],
    letter_ends: cython.int[::1],
    letter_items: cython.int[::1],
    label_items: cython.int[::1],
    total: cython.int,
) -> list[Any]:
    """The columns with one row for each source and letter. Each target is a list of one."""
    source: cython.int[::1] = columns[0]
    letter: cython.int[::1] = columns[1]
    target: cython.int[::1] = columns[2]
    label: cython.int[::1] = columns[3]
    result = [array("i", [0]) * total for _ in columns]
    new_source: cython.int[::1] = result[0]
    new_letter: cython.int[::1] = result[1]
    new_target: cython.int[::1] = result[2]
    new_label: cython.int[::1] = result[3]
    row: cython.int
    i: cython.int
    j: cython.int
    at: cython.int = 0
    for row in range(len(source)):
        if letter_ends[letter[row]] == letter_ends[letter[row] + 1]:
            continue
        for i in range(state_ends[source[row]], state_ends[source[row] + 1]):
            for j in range(letter_ends[letter[row]], letter_ends[letter[row] + 1]):
                new_source[at], new_letter[at] = state_items[i], letter_items[j]
                new_target[at] = state_items[state_ends[target[row]]]
                new_label[at] = label_items[label[row]]
                at += 1
    return result


def first_above(column: cython.int[::1], most: cython.longlong) -> cython.int:
    """The first row that holds a greater number, or -1."""
    row: cython.int
    for row in range(len(column)):
        if column[row] > most:
            return row
    return -1


def first_list(column: cython.int[::1], sizes: cython.int[::1]) -> cython.int:
    """The first row that holds a list of several items, or -1."""
    row: cython.int
    for row in range(len(column)):
        if sizes[column[row]] > 1:
            return row
    return -1
