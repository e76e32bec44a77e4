"""Hillslope units cut into patches of one class, with the slivers merged away."""

import numpy as np

from catchkit.core.quantities import Floats, Integers
from catchkit.terrain.grid import Grid
from catchkit.terrain.units import HillslopeUnits


def split_units(
    grid: Grid, units: HillslopeUnits, classes: Integers, min_area_ha: float
) -> tuple[HillslopeUnits, Integers]:
    """Return a unit for each connected patch of a class within a unit, and each one's class.

    Classes count from 0. A patch under the least area joins the larger neighbour that it shares
    the longest border with, never across a divide or a stream. The largest part names the class.
    """
    from skimage.measure import label

    parent_of, classes = units.unit_of.reshape(grid.shape), classes.reshape(grid.shape)
    kinds = np.where(parent_of >= 0, parent_of * (np.int64(classes.max()) + 1) + classes + 1, 0)
    patch_of = label(kinds, connectivity=2) - 1  # type: ignore[no-untyped-call]
    inside, count = patch_of >= 0, int(patch_of.max()) + 1
    parent, kind = np.empty((2, count), dtype=np.int64)
    parent[patch_of[inside]], kind[patch_of[inside]] = parent_of[inside], classes[inside]
    area_m2 = grid.area_m2_by(patch_of, count)

    owner = _merge(_contacts(patch_of, parent_of), parent, area_m2, min_area_ha * 1e4)
    kept = np.unique(owner)
    kept = kept[np.argsort(parent[kept], kind="stable")]
    number = np.full(count + 1, -1, dtype=np.int32)  # the last is for the cells outside
    number[kept] = np.arange(kept.size)
    unit_of = number[np.append(owner, count)][patch_of].reshape(-1)

    share_m2 = np.zeros((kept.size, kind.max() + 1))
    np.add.at(share_m2, (number[owner], kind), area_m2)
    split = HillslopeUnits(unit_of, units.link[parent[kept]], units.side[parent[kept]])
    return split, share_m2.argmax(axis=1)


def _contacts(patch_of: Integers, parent_of: Integers) -> Integers:
    """Return a pair of patches, both ways round, for each cell edge that two of a unit share."""
    pairs = []
    for patch, parent in ((patch_of, parent_of), (patch_of.T, parent_of.T)):
        touching = (patch[1:] != patch[:-1]) & (parent[1:] == parent[:-1])
        pairs.append(np.stack([patch[1:][touching], patch[:-1][touching]]))
    one_way = np.concatenate(pairs, axis=1)
    return np.concatenate([one_way, one_way[::-1]], axis=1)


def _merge(contacts: Integers, parent: Integers, area_m2: Floats, least_m2: float) -> Integers:
    """Return the patch that each one ends up in."""
    count = len(parent)
    owner = np.arange(count)
    while True:
        size_m2 = np.bincount(owner, area_m2, count)
        rank = np.argsort(np.argsort(size_m2, kind="stable"))
        sliver, other = owner[contacts]
        joins = (size_m2[sliver] < least_m2) & (rank[other] > rank[sliver])
        if not joins.any():
            break
        pairs, border = np.unique(sliver[joins] * count + other[joins], return_counts=True)
        sliver, other = np.divmod(pairs[np.argsort(border, kind="stable")], count)
        longest = sliver.size - 1 - np.unique(sliver[::-1], return_index=True)[1]
        target = np.arange(count)
        target[sliver[longest]] = other[longest]
        while (target != target[target]).any():
            target = target[target]
        owner = target[owner]
    # What is still too small touches no other patch of its unit, and joins the largest.
    by_size = np.lexsort((rank, parent))
    largest = by_size[np.searchsorted(parent[by_size], parent, side="right") - 1]
    return np.where(size_m2[owner] < least_m2, largest, owner)
