import numpy as np
import pytest

from catchkit import erosion
from tests.helpers import codes

SLOPES = np.array([0, 2, 5, 9, 10, 20, 30, 50]) / 100


def test_mccools_table():
    m = [0, 0.2441, 0.4009, 0.5012, 0.5179, 0.6142, 0.6581, 0.7003]
    s = [0.03, 0.2460, 0.5693, 1.0059, 1.1717, 2.7948, 4.3274, 7.0132]
    ls = [0.03, 0.3554, 1.0423, 2.1422, 2.5590, 7.0574, 11.676, 20.167]
    assert erosion.mccool_exponent(SLOPES) == pytest.approx(m, abs=1e-4)
    assert erosion.mccool_steepness(SLOPES) == pytest.approx(s, abs=1e-4)
    assert erosion.mccool_ls(100, SLOPES) == pytest.approx(ls, rel=2e-4)


def test_the_unit_plot_is_one():
    assert erosion.mccool_ls(22.13, 0.09) == pytest.approx(1, abs=0.01)


def test_desmet_govers_down_a_plane():
    cells = erosion.desmet_govers_ls(100 * np.arange(10), 0.1, 180, 10, 10)
    expected = [0.7765, 1.4472, 1.8913, 2.2532, 2.5673, 2.8490, 3.1068, 3.3460, 3.5703, 3.7821]
    assert cells == pytest.approx(expected, abs=1e-4)
    assert erosion.desmet_govers_ls(900, 0.1, 135, 10, 10) == pytest.approx(3.1607, abs=1e-4)
    uncapped = erosion.desmet_govers_ls(99 * 900, 0.1, 0, 30, 30, max_slope_length_m=1e6)
    assert uncapped == pytest.approx(22.556, abs=1e-3)


@pytest.mark.parametrize(("aspect_deg", "cells"), [(0, 4), (90, 10), (180, 4), (270, 10)])
def test_oblong_cells_average_to_the_uniform_slope(aspect_deg, cells):
    ls = erosion.desmet_govers_ls(250 * np.arange(cells), 0.1, aspect_deg, 10, 25)
    assert ls.mean() == pytest.approx(2.5590, abs=1e-4)


def test_the_cap_is_on_length_so_steeper_ground_still_counts():
    at_cap, beyond = erosion.desmet_govers_ls([3050, 1e7], 0.1, 0, 10, 10)
    assert at_cap == beyond < erosion.desmet_govers_ls(1e7, 0.3, 0, 10, 10)


def test_classes():
    found = erosion.soil_loss_class(np.array([0, 1, 1.1, 11, 45, 46, np.nan]))
    assert found.tolist() == [0, 0, 1, 1, 2, 3, -1]


def test_a_ratio_over_one_is_capped_aloud(warned):
    assert erosion.maner_delivery(0.07) < 1
    assert not warned
    assert erosion.maner_delivery(0.073) == erosion.roehl_delivery(0.087) == 1
    assert codes(warned) == {"delivery-capped"}


def test_vanonis_quoted_case():
    assert erosion.vanoni_delivery(984) == pytest.approx(0.1996, abs=1e-4)
