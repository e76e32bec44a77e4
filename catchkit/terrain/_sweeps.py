"""Passes over the flow tree. ``order`` lists every cell before the one that it drains to.

Cells are indexed unsigned, which spares a check for wrapping round at every step.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from catchkit.core.quantities import Floats, Integers
from catchkit.terrain._neighbours import LEAVES
from catchkit.terrain.compiled import kernel


@kernel
def integrate(
    order: Integers, codes: Integers, step: Integers, values: Floats, area_m2: Floats, total: Floats
) -> None:
    """Values are by cell, or one for all; areas are by row."""
    cols, stride = np.uint32(step[2]), np.uint32(values.size > 1)
    for index in order:
        cell = np.uint32(index)
        own = values[cell * stride] * area_m2[cell // cols]
        total[cell] += 0.0 if np.isnan(own) else own
        if codes[cell] < LEAVES:
            total[np.uint32(index + step[codes[cell]])] += total[cell]


@kernel
def pass_down(order: Integers, codes: Integers, step: Integers, total: NDArray[Any]) -> None:
    for index in order:
        cell = np.uint32(index)
        if codes[cell] < LEAVES:
            total[np.uint32(index + step[codes[cell]])] += total[cell]


@kernel
def integrate_along(
    order: Integers,
    codes: Integers,
    step: Integers,
    values: Floats,
    distance_m: Floats,
    total: Floats,
) -> None:
    cols, stride = np.uint32(step[2]), np.uint32(values.size > 1)
    for index in order[::-1]:
        cell = np.uint32(index)
        below = total[np.uint32(index + step[codes[cell]])]
        own = values[cell * stride] * distance_m[cell // cols, codes[cell] & 7]
        total[cell] = 0.0 if np.isnan(below) else below + own


@kernel
def integrate_by(labels: Integers, values: Floats, area_m2: Floats, total: Floats) -> None:
    stride, (rows, cols) = np.int64(values.size > 1), labels.shape
    for row in range(rows):
        # A run of one label is summed in a register, which is faster than in the table.
        label, run = labels[row, 0], 0.0
        for col in range(cols):
            if labels[row, col] != label:
                if label >= 0:
                    total[label] += run * area_m2[row]
                label, run = labels[row, col], 0.0
            own = np.float64(values[np.uint64((row * cols + col) * stride)])
            run += 0.0 if np.isnan(own) else own
        if label >= 0:
            total[label] += run * area_m2[row]


@kernel
def longest_paths(
    order: Integers,
    codes: Integers,
    step: Integers,
    distance_m: Floats,
    length_m: Floats,
    source: Integers,
) -> None:
    cols = np.uint32(step[2])
    for index in order:
        cell = np.uint32(index)
        start = source[cell] = index if length_m[cell] == 0 else source[cell]
        if codes[cell] < LEAVES:
            below = np.uint32(index + step[codes[cell]])
            length, known = length_m[cell] + distance_m[cell // cols, codes[cell]], length_m[below]
            # Arithmetic, since a branch here is mispredicted half of the time.
            wins = (length > known) | ((length == known) & (start < source[below]))
            length_m[below] = max(length, known)
            source[below] += wins * (start - source[below])


@kernel
def inherit_labels(order: Integers, codes: Integers, step: Integers, label: Integers) -> None:
    for index in order[::-1]:
        cell = np.uint32(index)
        if label[cell] < 0:
            label[cell] = label[np.uint32(index + step[codes[cell]])]


@kernel
def follow(codes: Integers, step: Integers, start: int, end: int) -> Integers:
    count, cell = 1, start
    while cell != end and codes[cell] < LEAVES:
        count, cell = count + 1, cell + step[codes[cell]]
    cells = np.empty(count, dtype=np.int64)
    for i in range(count):
        cells[i] = start
        start += step[codes[start]]
    return cells
