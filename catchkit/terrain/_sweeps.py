"""Passes over the flow tree. ``order`` lists every cell before the one that it drains to."""

import numpy as np

from catchkit.core.quantities import Floats, Integers
from catchkit.terrain._neighbours import LEAVES
from catchkit.terrain.compiled import kernel


@kernel
def add_downstream(order: Integers, codes: Integers, step: Integers, total: Floats) -> None:
    for cell in order:
        if codes[cell] < LEAVES:
            total[cell + step[codes[cell]]] += total[cell]


@kernel
def longest_paths(
    order: Integers,
    codes: Integers,
    step: Integers,
    distance_m: Floats,
    length_m: Floats,
    source: Integers,
) -> None:
    cols = step[2]
    for cell in order:
        if length_m[cell] == 0:
            source[cell] = cell
        if codes[cell] < LEAVES:
            below = cell + step[codes[cell]]
            length = length_m[cell] + distance_m[cell // cols, codes[cell]]
            tied = length == length_m[below] and source[cell] < source[below]
            if length > length_m[below] or tied:
                length_m[below], source[below] = length, source[cell]


@kernel
def inherit_labels(order: Integers, codes: Integers, step: Integers, label: Integers) -> None:
    for i in range(order.size - 1, -1, -1):
        cell = order[i]
        if label[cell] < 0:
            label[cell] = label[cell + step[codes[np.uint32(cell)]]]
