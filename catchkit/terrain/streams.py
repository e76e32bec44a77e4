"""The stream network above a set of outlets, as links between confluences."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.terrain.flow import FlowTree
from catchkit.terrain.grid import Grid


@dataclass(frozen=True, eq=False)
class Streams:
    """Links, numbered from 0 so that each comes before the one that it feeds.

    A link ends at the cell before a confluence, or at an outlet.
    """

    tree: FlowTree
    is_stream: Mask  # by cell
    link_of: Integers  # by cell: the link that its water reaches first, or -1
    cells: Integers  # the stream cells, link after link, each from upstream to downstream
    starts: Integers  # where each link begins in ``cells``
    downstream: Integers  # by link; -1 at the end of the network

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def first_cell(self) -> Integers:
        return self.cells[self.starts]

    @property
    def ends(self) -> Integers:
        """Where each link's last cell is in ``cells``."""
        return np.asarray(np.append(self.starts[1:], self.cells.size) - 1)

    @property
    def last_cell(self) -> Integers:
        return self.cells[self.ends]

    @cached_property
    def strahler(self) -> Integers:
        order, highest, meeting = ([0] * len(self) for _ in range(3))
        for link, below in enumerate(self.downstream.tolist()):
            order[link] = max(highest[link] + (meeting[link] > 1), 1)
            if below >= 0 and order[link] >= highest[below]:
                meeting[below] = meeting[below] + 1 if order[link] == highest[below] else 1
                highest[below] = order[link]
        return np.array(order)

    @property
    def length_m(self) -> Floats:
        """To the centre of the next link's first cell, or to the edge of the network's last."""
        along_m = np.add.reduceat(self.tree.step_m(self.cells), self.starts)
        return along_m - self._overhang_m

    def by_order(self) -> tuple[Floats, Floats, Floats]:
        """Return the number, the metres and the drained m2 of the streams of each Strahler order.

        Each table has a row for every link, which counts all that lies above its end. A stream
        runs on through confluences for as long as its order stays the same.
        """
        order, length_m = self.strahler - 1, self.length_m
        area_m2 = self.tree.area_m2[self.last_cell]
        totals = np.zeros((len(self), 3, order.max() + 1))
        for link, below in enumerate(self.downstream):
            totals[link, :, order[link]] = (
                1,
                totals[link, 1, order[link]] + length_m[link],
                area_m2[link],
            )
            if below >= 0:
                totals[below] += totals[link]
        return totals[:, 0], totals[:, 1], totals[:, 2]

    def upstream_sum(self, own: Floats | Integers) -> Floats:
        """Add to each link's own value those of all the links above it."""
        total = np.array(own, dtype=float)
        for link, below in enumerate(self.downstream.tolist()):
            if below >= 0:
                total[below] += total[link]
        return total

    def anomalies(self) -> Floats:
        """Return, for each link, the first-order streams that would make its net regular."""
        order = self.strahler
        joined = np.where(self.downstream >= 0, order[self.downstream], 0)
        lacking = np.where(joined >= order + 2, 2.0 ** (joined - 2) - 2.0 ** (order - 1), 0)
        return self.upstream_sum(np.bincount(self.downstream.clip(0), lacking, len(self)))

    def slope(self, dem: Grid) -> Floats:
        """Return the ground's fall along each link over its length; negative if it rises."""
        first, last = self.first_cell, self.last_cell
        end = np.where(self.downstream >= 0, self.tree.downstream(last), last)
        run_m = self.length_m - self._overhang_m
        # A last link of one cell has no run of its own: take the main step that leads into it.
        alone = first == end
        first[alone] = self.tree.main_donor(first[alone])
        run_m[alone] = self.tree.step_m(first[alone])
        return np.asarray((dem.flat[first].astype(float) - dem.flat[end]) / run_m)

    @property
    def _overhang_m(self) -> Floats:
        return np.where(self.downstream < 0, self.tree.step_m(self.last_cell) / 2, 0)


def confluence_outlets(tree: FlowTree, outlets: Integers, area_km2: float) -> Integers:
    """Return the last cell of each branch where two that drain at least this area meet."""
    rivers = np.flatnonzero((tree.area_m2 >= area_km2 * 1e6) & (tree.label_upstream(outlets) >= 0))
    rivers = rivers[~np.isin(rivers, outlets)]
    _, junction, branches = np.unique(
        tree.downstream(rivers), return_inverse=True, return_counts=True
    )
    ends = rivers[branches[junction] > 1]
    return np.take(ends, np.argsort(-tree.area_m2[ends], kind="stable"))


def trace_streams(tree: FlowTree, outlets: Integers, stream_area_ha: float) -> Streams:
    """Find the cells above the outlets that drain at least the given area.

    The way down from each outlet is a stream too, so that even the smallest basin has a link.
    """
    at_outlet = np.zeros(tree.area_m2.size, dtype=bool)
    at_outlet[outlets] = True
    is_stream = (tree.area_m2 >= stream_area_ha * 1e4) | (tree.upstream_total(at_outlet) > 0)
    is_stream &= tree.label_upstream(outlets) >= 0

    cells = np.flatnonzero(is_stream)
    cells = cells[np.argsort(tree.area_m2[cells], kind="stable")]  # area grows downstream
    below = tree.downstream(cells)
    targets, feeders = np.unique(below, return_counts=True)
    ends = cells[np.isin(below, targets[feeders > 1]) | at_outlet[cells]]
    link_of = tree.label_upstream(ends)

    cells = cells[np.argsort(link_of[cells], kind="stable")]
    starts = np.searchsorted(link_of[cells], np.arange(ends.size))
    after = tree.downstream(ends)
    return Streams(tree, is_stream, link_of, cells, starts, np.where(after < 0, -1, link_of[after]))
