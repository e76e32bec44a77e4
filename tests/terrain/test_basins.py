import numpy as np
import pytest
import shapely
from affine import Affine
from rasterio.features import shapes

from catchkit import InputError, terrain
from catchkit.terrain.outlines import label_outlines, rim_cells, stream_lines
from catchkit.terrain.units import SIDES
from tests.helpers import centre, grid, hills, routed, valley


def network(z, outlets=None, stream_area_ha=1.0):
    dem = grid(z)
    tree = routed(dem)
    outlets = np.array(outlets or [terrain.largest_outlet(tree).cell])
    return dem, tree, terrain.trace_streams(tree, outlets, stream_area_ha)


def test_an_open_book_has_its_closed_form_figures():
    dem, _, streams = network(valley(), stream_area_ha=2)
    above = terrain.measure_catchments(dem, terrain.gradient(dem).slope, streams, streams.last_cell)
    assert above.area_km2 == pytest.approx([60 * 41 * 1e-4])
    assert above.longest_flow_path_km == pytest.approx([0.200 + 0.590])
    assert above.mean_elevation_m == pytest.approx([valley().mean()])
    assert above.path_drop_m == pytest.approx([200 * 0.2 + 590 * 0.02])
    assert above.overland_length_m == pytest.approx([200 + 40])  # five rows make 2 ha
    assert streams.slope(dem) == pytest.approx([0.02])
    assert streams.length_m == pytest.approx([555])


@pytest.mark.parametrize("turns", range(4))
def test_left_and_right_are_as_seen_looking_downstream(turns):
    _, _, streams = network(np.rot90(valley(), turns), stream_area_ha=2)
    units = terrain.hillslope_units(streams)
    shape = np.rot90(valley(), turns).shape
    side = np.rot90(np.array(SIDES)[units.side][units.unit_of].reshape(shape), -turns)
    assert (side[:5] == "head").all()
    assert (side[5:, 21:] == "left").all()  # flowing south, the left bank is the east one
    assert (side[5:, :20] == "right").all()


@pytest.mark.parametrize("seed", range(6))
def test_units_are_valid_polygons_that_tile_the_basin(seed):
    dem, tree, streams = network(np.round(hills(seed), seed % 2), stream_area_ha=0.3)
    units = terrain.hillslope_units(streams)
    outlines = label_outlines(dem, units.unit_of, len(units))
    basin = terrain.delineate_basins(tree, streams.last_cell[-1:]).outlines[0]
    assert shapely.is_valid(outlines).all()
    assert shapely.area(outlines).sum() == basin.area == tree.accumulation.values.max()
    assert shapely.union_all(outlines).equals(basin)
    inside = units.unit_of >= 0
    np.testing.assert_array_equal(units.link[units.unit_of[inside]], streams.link_of[inside])


@pytest.mark.parametrize("seed", range(6))
def test_links_join_up_and_pass_on_their_area(seed):
    dem, tree, streams = network(hills(seed), stream_area_ha=0.3)
    lines, below = stream_lines(streams), streams.downstream
    assert shapely.length(lines) == pytest.approx(streams.length_m)
    assert (below[:-1] > np.arange(len(streams) - 1)).all()
    assert shapely.equals(
        shapely.get_point(lines[:-1], -1), shapely.get_point(lines[below[:-1]], 0)
    ).all()
    area_m2 = tree.area_m2[streams.last_cell]
    received_m2 = np.bincount(below[:-1], area_m2[:-1], len(streams))
    assert received_m2 + dem.area_m2_by(streams.link_of, len(streams)) == pytest.approx(area_m2)


def comb():
    """A river along the south row, fed by tributaries in columns 0, 4 and 8."""
    z = np.full((8, 13), np.nan)
    z[:, 0:9:4] = np.arange(30, 22, -1)[:, None]
    z[-1] = np.linspace(22.9, 22.78, 13)
    return z


def test_strahler_orders_and_stream_counts():
    _, _, streams = network(comb(), stream_area_ha=0.03)
    assert sorted(streams.strahler) == [1, 1, 1, 2, 2]
    counts, lengths_m, _ = streams.by_order()
    assert counts[-1].tolist() == [3, 1]
    assert lengths_m[-1].sum() == pytest.approx(streams.length_m.sum())


def test_nested_basins_have_their_own_and_their_total_area():
    dem, tree, streams = network(valley(), outlets := [59 * 41 + 20, 19 * 41 + 20])
    basins = terrain.delineate_basins(tree, np.array(outlets))
    above = terrain.measure_catchments(dem, dem.values, streams, basins.outlets)
    assert basins.local_area_km2 == pytest.approx([40 * 41e-4, 20 * 41e-4])
    assert above.area_km2 == pytest.approx([60 * 41e-4, 20 * 41e-4])
    assert above.longest_flow_path_km == pytest.approx([0.79, 0.39])
    assert basins.outlines[0].area == 60 * 41
    assert sorted(rim_cells(dem, basins.outlines[1])) == [
        r * 41 + c for r in range(20) for c in range(41) if r in (0, 19) or c in (0, 40)
    ]


def test_only_a_basin_that_touches_the_edge_is_truncated():
    ringed = np.pad(np.pad(valley(), ((1, 0), (1, 1)), constant_values=200), ((2, 0), (2, 2)))
    ringed = np.pad(ringed, ((0, 3), (0, 0)))
    for z, cell, cut in ((valley(), 59 * 41 + 20, True), (ringed, 50 * 47 + 23, False)):
        assert terrain.delineate_basins(routed(grid(z)), cell).truncated.tolist() == [cut]


def test_snapping_takes_the_nearest_stream_and_says_how_far():
    dem = grid(valley())
    outlet = terrain.snap_outlet(dem, routed(dem), *centre(30, 23), snap_m=100, stream_area_ha=2)
    assert (divmod(outlet.cell, 41), outlet.moved_m, outlet.rival_area_km2) == ((30, 20), 30, None)


def test_snapping_stays_on_a_tributary_and_names_the_larger_river():
    dem = grid(comb())
    outlet = terrain.snap_outlet(dem, routed(dem), *centre(5, 8), snap_m=30, stream_area_ha=0.03)
    assert divmod(outlet.cell, 13) == (5, 8)
    assert outlet.rival_area_km2 > 0.002


def side_valley():
    """A small valley that joins a far larger one from the west, in row 30."""
    row, col = np.mgrid[:60, :41]
    return np.minimum(
        valley(), valley()[30, 20] + 0.3 * abs(col - 20) + 0.5 * abs(row - 30) + 9 * (col > 20)
    )


def test_a_point_in_a_side_valley_below_the_threshold_stays_there():
    dem = grid(side_valley())
    tree = routed(dem)
    outlet = terrain.snap_outlet(dem, tree, *centre(30, 17), snap_m=100, stream_area_ha=12)
    assert tree.area_m2[outlet.cell] < 12e4
    assert (outlet.moved_m, outlet.rival_area_km2 > 0.12) == (0, True)


def test_a_known_area_picks_the_stream():
    dem = grid(comb())
    tree = routed(dem)
    settings = {"snap_m": 30, "stream_area_ha": 0.03, "area_km2": 0.0015}
    outlet = terrain.snap_outlet(dem, tree, *centre(5, 8), **settings)
    assert divmod(outlet.cell, 13)[0] == 7


def test_the_stream_threshold_is_an_area_whatever_the_cell_size():
    for cell in (10, 5):
        dem = grid(valley(600 // cell, 400 // cell + 1, cell=cell), cell)
        tree = routed(dem)
        streams = terrain.trace_streams(tree, np.array([terrain.largest_outlet(tree).cell]), 4)
        assert streams.length_m.sum() == pytest.approx(500, abs=10)


@pytest.mark.parametrize(
    ("point", "said"),
    [
        ((0, 0), "outside the DEM, which spans x 500000 to 500130"),
        (centre(3, 4)[::-1], "swapped"),
        (centre(1, 2), "on nodata"),
    ],
)
def test_a_point_with_no_ground_is_refused(point, said):
    dem = grid(comb())
    with pytest.raises(InputError, match=said):
        terrain.snap_outlet(dem, routed(dem), *point, snap_m=5, stream_area_ha=1)


@pytest.mark.parametrize("seed", range(30))
def test_outlines_are_valid_and_are_those_that_gdal_draws(seed):
    random = np.random.default_rng(seed)
    shares = random.dirichlet(np.ones(4))
    labels = random.choice(4, random.integers(1, 30, 2), p=shares).astype(np.int32) - 1
    outlines = label_outlines(terrain.Grid.blank(labels.shape, Affine.scale(1, -1)), labels, 3)
    for label, outline in enumerate(outlines):
        theirs = [shapely.geometry.shape(s) for s, _ in shapes(labels, mask=labels == label)]
        assert outline.is_valid
        assert len(outline.geoms) == len(theirs)
        assert outline.area == np.count_nonzero(labels == label)
        assert not theirs or outline.equals(shapely.union_all(theirs))
