"""Filling, flats, directions and accumulation over all the tiles."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from catchkit.core.quantities import Floats, Integers
from catchkit.regional.borders import Borders
from catchkit.regional.mosaics import DIRECTION, early_mosaic
from catchkit.regional.tiles import Tiles, Window
from catchkit.regional.workers import Arrays, Workers
from catchkit.terrain import FlowTree
from catchkit.terrain import tiles as within
from catchkit.terrain.tiles import FLAT_MARGIN, TileFlats, rim_of

_MOST_STEPS = np.array([[np.iinfo(np.int32).max], [np.iinfo(np.uint16).max]])


def route_tiles(workers: Workers, tiles: Tiles, for_study: bool) -> int:
    """Make the layers "filled", "codes", "direction", "accumulation" and, for a study, "area".

    Only a study keeps the layer "dem". Return the largest count.
    """
    borders, every = Borders(tiles), range(len(tiles))
    level = _rim_levels(workers, tiles, borders)
    jobs = {n: (tiles, n, level[borders.of(n)]) for n in every}
    workers.run("fill", "Filling depressions", _fill, jobs)

    steps = _rim_steps(workers, tiles, borders)
    layers = ["accumulation", "area"] if for_study else ["accumulation"]
    exits = workers.run(
        "route",
        "Routing the flow",
        _route,
        {n: (tiles, n, borders.around(n, steps), layers, for_study) for n in every},
    )
    leaves_at = np.concatenate(
        [
            np.where(t["leaves_at"] < 0, -1, t["leaves_at"] + borders.of(n).start)
            for n, t in exits.items()
        ]
    )
    enters = np.concatenate([borders.node_at(*tile["enters"]) for tile in exits.values()])
    inflow = {
        layer: within.rim_inflow(
            np.concatenate([t[layer] for t in exits.values()]), leaves_at, enters
        )
        for layer in layers
    }
    totals = workers.run(
        "gather",
        "Accumulating the flow",
        _gather,
        {n: (tiles, n, {layer: inflow[layer][borders.of(n)] for layer in layers}) for n in every},
        ahead=early_mosaic(workers, tiles, DIRECTION),
    )
    return max(int(tile["largest"]) for tile in totals.values())


def tree_in(tiles: Tiles, window: Window) -> FlowTree:
    return within.window_tree(tiles.grid("codes", window, within.NO_CODE))


def _rim_levels(workers: Workers, tiles: Tiles, borders: Borders) -> Floats:
    """Join the tiles' pits by the passes within them and between them, and flood that graph."""
    found = workers.run(
        "pits", "Finding depressions", _pits, {n: (tiles, n) for n in range(len(tiles))}
    )
    firsts = np.cumsum([0, *(tile["pit"].max() for tile in found.values())])

    def numbered(name: str) -> list[Integers]:
        return [np.where(t[name] > 0, t[name] + firsts[n], 0) for n, t in found.items()]

    pit, z = np.concatenate(numbered("pit")), np.concatenate([t["z"] for t in found.values()])
    passes, heights = numbered("passes"), [tile["heights"] for tile in found.values()]
    for seam in borders.seams():
        seam = seam[:, pit[seam[0]] != pit[seam[1]]]
        seam = seam[:, np.argsort(z[seam].max(axis=0))]
        _, lowest = np.unique((pit[seam[0]] << 32) | pit[seam[1]], return_index=True)
        passes.append(pit[seam[:, lowest]].T)
        heights.append(z[seam[:, lowest]].max(axis=0))
    level = within.lake_levels(firsts[-1] + 1, np.concatenate(passes), np.concatenate(heights))
    return np.asarray(level[pit])


def _pits(tiles: Tiles, tile: int) -> Arrays:
    z = tiles.read("dem", tiles.window(tile).grown(1))
    pit, passes, heights = within.rim_lakes(z)
    own = z[1:-1, 1:-1]
    return {"pit": pit, "passes": passes, "heights": heights, "z": own[rim_of(own.shape)]}


def _fill(tiles: Tiles, tile: int, level: Floats) -> None:
    tiles.save("filled", tile, within.fill_tile(tiles.load("dem", tile), level))


def _rim_steps(workers: Workers, tiles: Tiles, borders: Borders) -> Integers:
    """Search the flats in rounds, until no tile's ring offers one of its cells a shorter way."""
    nodes = borders.of(len(tiles) - 1).stop
    steps, is_flat = np.zeros((2, nodes), dtype=np.int32), np.zeros(nodes, dtype=bool)
    waiting, pairs, count = list(range(len(tiles))), None, 0
    while waiting:
        count += 1
        jobs = {n: (tiles, n, borders.around(n, steps)) for n in waiting}
        for n, tile in workers.run(f"flats{count}", "Searching flats", _search, jobs).items():
            is_flat[borders.of(n)], steps[:, borders.of(n)] = tile["is_flat"], tile["steps"]
        if pairs is None:
            pairs = np.hstack([seam[:, is_flat[seam].all(axis=0)] for seam in borders.seams()])
            pairs = np.hstack([pairs, pairs[::-1]])
        own, beside = steps[:, pairs[0]], steps[:, pairs[1]].astype(np.int64)
        shorter = (beside > 0) & ((own == 0) | (np.minimum(beside + 1, _MOST_STEPS) < own))
        waiting = np.unique(borders.tile_of(pairs[0, shorter.any(axis=0)])).tolist()
    return steps


def _flats(tiles: Tiles, tile: int, ring_steps: Integers) -> TileFlats:
    return TileFlats(tiles.grid("filled", tiles.window(tile).grown(FLAT_MARGIN)), ring_steps)


def _search(tiles: Tiles, tile: int, ring_steps: Integers) -> Arrays:
    is_flat, steps = _flats(tiles, tile, ring_steps).at_rim()
    return {"is_flat": is_flat, "steps": steps}


def _route(
    tiles: Tiles, tile: int, ring_steps: Integers, layers: list[str], keep_dem: bool
) -> Arrays:
    """Keep the directions, and return where each rim cell's water goes and how much it is."""
    if not keep_dem:
        tiles.drop("dem", tile)
    window, codes = tiles.window(tile), _flats(tiles, tile, ring_steps).codes()
    tiles.save("codes", tile, codes)
    tree, rim = tree_in(tiles, window), np.ravel_multi_index(rim_of(window.shape), window.shape)
    tiles.save("direction", tile, tree.direction.values)
    row, col, crosses = within.rim_steps(codes)
    return {
        "leaves_at": tree.label_upstream(rim[crosses], np.flatnonzero(crosses))[rim],
        "enters": np.where(crosses, [row + window.top, col + window.left], -1),
        **{layer: tree.gathered(_own(tree, layer), in_place=True)[rim] for layer in layers},
    }


def _gather(tiles: Tiles, tile: int, inflows: dict[str, NDArray[Any]]) -> dict[str, Any]:
    tree, largest = tree_in(tiles, tiles.window(tile)), 0
    for layer, inflow in inflows.items():
        own = _own(tree, layer)
        own[rim_of(own.shape)] += inflow
        total = tree.gathered(own, in_place=True).reshape(own.shape)
        if layer == "accumulation":
            largest = int(total.max())
            total = total.astype(count_type(largest), copy=False)
        tiles.save(layer, tile, total)
    return {"largest": largest}


def count_type(largest: int) -> type[np.unsignedinteger[Any]]:
    return np.uint32 if largest <= np.iinfo(np.uint32).max else np.uint64


def _own(tree: FlowTree, layer: str) -> NDArray[Any]:
    valid = tree.grid.valid
    return valid * tree.grid.cell_area_m2 if layer == "area" else valid.astype(np.uint64)
