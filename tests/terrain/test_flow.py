import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage
from skimage.morphology import reconstruction

from catchkit import InputError, terrain
from catchkit.terrain import compiled
from tests.helpers import grid, hills, routed, valley

STEPS = {1: (0, 1), 2: (1, 1), 4: (1, 0), 8: (1, -1), 16: (0, -1), 32: (-1, -1), 64: (-1, 0)}
STEPS[128] = (-1, 1)


@st.composite
def rough_dems(draw):
    """Noise, from terraces with wide flats to all-distinct heights, some with nodata."""
    random = np.random.default_rng(draw(st.integers(0, 2**32 - 1)))
    shape = draw(st.integers(1, 30)), draw(st.integers(1, 30))
    z = random.integers(0, draw(st.sampled_from([1, 2, 5, 10_000])), shape).astype(np.float32)
    z[random.random(shape) < draw(st.sampled_from([0, 0, 0.03, 0.4]))] = np.nan
    return z, draw(st.sampled_from([1, 64, 1 << 20]))


def is_border(z):
    return ~np.isnan(z) & ndimage.maximum_filter(np.isnan(z), 3, mode="constant", cval=True)


def reconstructed(z):
    ground = np.nan_to_num(z, nan=-1)
    seed = np.where(is_border(z) | np.isnan(z), ground, ground.max())
    return np.where(np.isnan(z), np.nan, reconstruction(seed, ground, method="erosion"))


@given(rough_dems())
def test_filling_equals_morphological_reconstruction(case):
    z, strip_cells = case
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiled, "STRIP_CELLS", strip_cells)
        filled = terrain.fill_depressions(grid(z)).values
    np.testing.assert_array_equal(filled, reconstructed(z))


@given(rough_dems())
def test_every_cell_drains_downhill_and_is_counted(case):
    z, strip_cells = case
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiled, "STRIP_CELLS", strip_cells)
        filled = terrain.fill_depressions(grid(z))
        tree = terrain.route_flow(filled)
        count, area_m2 = tree.accumulation.values, tree.area_m2
    direction, level = tree.direction.values, np.pad(filled.values, 1, constant_values=np.nan)
    expected, border = np.zeros(z.shape, dtype=int), is_border(z)
    for row, col in np.argwhere(~np.isnan(z)):
        for _ in range(z.size):
            expected[row, col] += 1
            down, east = STEPS[direction[row, col]]
            here, there = level[row + 1, col + 1], level[row + 1 + down, col + 1 + east]
            if np.isnan(there):
                assert border[row, col]
                assert not (level[row : row + 3, col : col + 3] < here).any()
                break
            assert there <= here
            row, col = row + down, col + east
        else:
            pytest.fail("a cycle")
    np.testing.assert_array_equal(count, expected)
    np.testing.assert_array_equal(area_m2, 100 * expected.ravel())


def test_an_edge_cell_drains_inward_only_if_it_has_a_lower_neighbour():
    tree = routed(grid(valley(5, 5)))
    assert tree.direction.values[2].tolist() == [1, 1, 4, 16, 16]
    assert tree.direction.values[4].tolist() == [1, 1, 4, 16, 16]
    assert tree.accumulation.values[4, 2] == 25


def test_steepest_descent_uses_width_and_height_apart():
    z = np.array([[9, 9, 9], [9, 5, 4], [9, 3, 9]], dtype=float)
    assert routed(grid(z, dx=10, dy=10)).direction.values[1, 1] == 4
    assert routed(grid(z, dx=10, dy=30)).direction.values[1, 1] == 1


def test_a_level_valley_floor_gathers_into_one_river():
    z = np.full((60, 23), 20.0)
    z[1:, 1:-1] = 10
    z[-1] = 20
    z[-1, 11] = 9
    across_the_floor = routed(grid(z)).accumulation.values[40]
    assert across_the_floor.argmax() == 11
    assert across_the_floor[11] > 0.8 * 40 * 23


def test_a_very_long_winding_flat_drains():
    z = np.full((401, 400), 5.0)
    z[1::2, 1:-1] = 1
    z[2:-1:4, -2] = z[4:-1:4, 1] = 1
    z[1, 0] = 0
    tree = routed(grid(z))
    assert tree.longest_paths[0][400] > 200 * 395 * 10
    assert tree.accumulation.values[1, 0] >= (z == 1).sum()


def test_integers_give_what_their_float_copies_do():
    z = np.round(hills(1))
    as_int, *as_float = (routed(grid(z.astype(kind))) for kind in ("i2", "f4", "f8"))
    for tree in as_float:
        np.testing.assert_array_equal(tree.direction.values, as_int.direction.values)


def test_threads_do_not_change_a_bit(monkeypatch):
    monkeypatch.setattr(compiled, "STRIP_CELLS", 500)
    dem, totals = grid(np.round(hills(2))), []
    for threads in (1, 4):
        monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", threads)
        totals.append(routed(dem).upstream_total(hills(3)))
    np.testing.assert_array_equal(*totals)


def test_routing_an_unfilled_dem_is_refused():
    with pytest.raises(InputError, match="fill_depressions"):
        terrain.route_flow(grid([[5, 5, 5], [5, 1, 5], [5, 5, 5]]))


@pytest.mark.parametrize("disperse", [terrain.multiple_flow_area, terrain.dinf_area])
@given(rough_dems())
def test_shared_flow_conserves_area(disperse, case):
    filled = terrain.fill_depressions(grid(case[0], dx=10, dy=15))
    tree = terrain.route_flow(filled)
    area_m2 = disperse(filled, tree).flat
    leaving = tree.order[tree.downstream(tree.order) < 0]
    assert area_m2[leaving].sum() == pytest.approx(150 * filled.valid.sum())


def test_multiple_flow_shares_by_quinns_weights():
    z = np.full((3, 3), np.nan)
    z[0, 1], z[1, 1], z[1, 2] = 10, 8, 8
    filled = grid(z)
    area_m2 = terrain.multiple_flow_area(filled, terrain.route_flow(filled)).values
    straight, diagonal = 2 / 10 * 0.5, 2 / 14.142 * 0.354
    assert area_m2[1, 1] - 100 == pytest.approx(100 * straight / (straight + diagonal), rel=1e-3)


@pytest.mark.parametrize("dy", [10, 20])
def test_dinf_shares_by_angle(dy):
    angle, (row, col) = np.radians(15), np.mgrid[:2, :2]
    filled = grid(100 - 10 * col * np.cos(angle) - dy * row * np.sin(angle), dx=10, dy=dy)
    cells = terrain.dinf_area(filled, terrain.route_flow(filled)).values / (10 * dy)
    assert cells[0, 1] - 1 == pytest.approx(1 - angle / np.arctan2(dy, 10))
