from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from fluids.friction import Blasius, Colebrook
from hypothesis import given
from hypothesis import strategies as st

from catchkit import InputError
from catchkit.land import irrigation as irr
from catchkit.land.irrigation import PricedPipe, SupplyReach, least_cost_diameters
from tests.helpers import codes

PIPES = [
    PricedPipe(d, price, 0.02) for d, price in [(0.125, 21), (0.16, 32), (0.2, 48), (0.25, 72)]
]
REACHES = [
    SupplyReach("east", "main", 500, 25, 130),
    SupplyReach("main", None, 800, 60, 125),
    SupplyReach("west", "main", 600, 40, 122),
]


def gradient(flow_ls, diameter_m):
    velocity_ms = flow_ls / 1000 / (np.pi * diameter_m**2 / 4)
    friction = Colebrook(velocity_ms * diameter_m / 1.14e-6, 2e-5 / diameter_m)
    return friction * velocity_ms**2 / (2 * 9.81 * diameter_m)


def test_the_books_district():
    assert irr.irrigation_flow(0.558, 36, 16) == pytest.approx(30.13, rel=1e-3)
    assert irr.irrigation_flow(1, 10, 24, cover=0.5) == pytest.approx(5.5)
    mean_open = irr.mean_open_outlets(0.558, 36, 16, 5)
    assert irr.clement_flow(mean_open, 21, 5, 0.99) == pytest.approx(54.24, rel=1e-3)


def test_clements_quantiles():
    quality = [0.8, 0.85, 0.9, 0.95, 0.99, 0.999]
    quantiles = (irr.clement_flow(50, 100, 1, quality) - 50) / 5
    assert quantiles == pytest.approx([0.8416, 1.0364, 1.2816, 1.6449, 2.3263, 3.0902], abs=1e-4)


def test_the_table_of_clements_second_formula():
    printed = np.array(
        [0.798, 0.735, 0.675, 0.562, 0.459, 0.367, 0.287, 0.219, 0.163, 0.117, 0.082]
    )
    quantiles = (irr.clement_second_flow(200, 400, 1, printed / 10) - 200) / 10
    assert quantiles == pytest.approx([0, 0.1, *np.arange(1, 10) / 5], abs=0.004)


def test_few_outlets_never_draw_more_than_all(warned):
    assert irr.clement_flow(1.5, 3, 5, 0.99) == 15
    assert irr.clement_second_flow(1.5, 3, 5, 0.01) == 15
    assert codes(warned) == {"outside-range"}


@given(st.lists(st.sampled_from([0.7, 2.5, 5, 12.5]), min_size=1, max_size=6), st.floats(0.05, 0.9))
def test_the_exact_flow_against_every_combination(flows_ls, p):
    opened = np.array(list(product([0, 1], repeat=len(flows_ls))))
    chance, drawn_ls = np.where(opened, p, 1 - p).prod(axis=1), opened @ flows_ls
    found_ls = irr.exact_demand_flow(flows_ls, 1, p, 0.937)
    assert (
        chance[drawn_ls < found_ls - 1e-6].sum() < 0.937 <= chance[drawn_ls < found_ls + 1e-6].sum()
    )


def test_many_outlets_are_normal():
    outlets = [2.5, 10], [900, 400], [0.3, 0.2]
    assert irr.exact_demand_flow(*outlets) == pytest.approx(irr.clement_mixed_flow(*outlets), 0.003)


@given(st.integers(0, 1000))
def test_the_capacity_is_the_least_that_never_fails(seed):
    inflow, demand = np.random.default_rng(seed).uniform(0, 50, (2, 36))
    demand *= 0.9 * inflow.sum() / demand.sum()
    capacity = irr.reservoir_capacity(inflow, demand)
    assert irr.reservoir_reliability(inflow, demand, capacity) == 1
    assert irr.reservoir_deficit(inflow, demand, 0.99 * capacity) > 0


def test_christiansens_table():
    factors = irr.christiansen_factor([11, 15, 20, 30, 50, 60, 70])
    assert factors == pytest.approx([0.397, 0.385, 0.376, 0.367, 0.361, 0.359, 0.358], abs=6e-4)


def test_a_drip_line_summed_between_its_emitters():
    velocity_ms = np.arange(1, 51) * 4 / 3.6e6 / (np.pi * 0.0136**2 / 4)
    friction = np.array([Blasius(u * 0.0136 / 1e-6) for u in velocity_ms])
    loss_m = (friction * velocity_ms**2).sum() / (2 * 9.81 * 0.0136)
    assert irr.drip_line_head_loss(50, 4, 50, 13.6, 1e-6) == pytest.approx(loss_m, rel=1e-3)


def test_the_junction_of_three_points():
    junction = irr.shortest_link_junction([(0, 0), (400, 0), (100, 300)])
    assert junction == pytest.approx((130.2, 104.7), abs=0.05)
    assert irr.shortest_link_junction([(0, 0), (400, 0), (100, 20)]) == (100, 20)
    assert irr.shortest_link_length(100, 300, 390) == 400


def test_one_reach_is_shared_between_the_two_nearest_pipes():
    narrow, wide = gradient(40, 0.16), gradient(40, 0.2)
    wide_m = (1000 * narrow - 12) / (narrow - wide)
    network = least_cost_diameters([SupplyReach("only", None, 1000, 40, 88)], PIPES, 100)
    laid = {PIPES[2]: wide_m, PIPES[1]: 1000 - wide_m}
    assert network.lengths_m["only"] == pytest.approx(laid, abs=1)
    assert network.head_m["only"] == pytest.approx(88)


def test_no_head_at_the_junction_is_cheaper():
    def cost(reach, loss_m):
        losses_m = [reach.length_m * gradient(reach.flow_ls, p.diameter_m) for p in PIPES[::-1]]
        return reach.length_m * np.interp(loss_m, losses_m, [p.price for p in PIPES[::-1]], np.inf)

    network = least_cost_diameters(REACHES, PIPES, 145, max_velocity_ms=9)
    (east, main, west), head_m = REACHES, np.linspace(130, 145, 3001)
    costs = cost(main, 145 - head_m) + cost(east, head_m - 130) + cost(west, head_m - 122)
    assert network.cost == pytest.approx(costs.min(), rel=5e-4)
    for reach in REACHES:
        laid = network.lengths_m[reach.name]
        loss_m = sum(m * gradient(reach.flow_ls, pipe.diameter_m) for pipe, m in laid.items())
        above_m = network.head_m.get(reach.upstream, 145)
        assert above_m - network.head_m[reach.name] == pytest.approx(loss_m, rel=0.002)
        assert sum(laid.values()) == pytest.approx(reach.length_m)
        assert network.head_m[reach.name] >= reach.min_head_m - 1e-6


def test_velocity_limits(warned):
    trickle = SupplyReach("tap", "west", 100, 0.5, 100)
    network = least_cost_diameters([*REACHES, trickle], PIPES, 300)
    assert list(network.lengths_m["main"]) == [PIPES[2]]  # 160 mm would run at 3 m/s
    assert list(network.lengths_m["tap"]) == [PIPES[0]]
    assert codes(warned) == {"supply-too-slow"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"min_head_m": 144}, "reach main needs a head of 144"),
        ({"flow_ls": 600}, "reach main runs at 12"),
        ({"upstream": "west"}, "form a loop"),
        ({"upstream": "wets"}, "Did you mean 'west'"),
        ({"name": "east"}, "Two reaches"),
        ({"length_m": -1}, "length_m is -1"),
    ],
)
def test_impossible_networks(change, message):
    with pytest.raises(InputError, match=message):
        least_cost_diameters([REACHES[0], replace(REACHES[1], **change), REACHES[2]], PIPES, 145)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: irr.clement_flow(30, 21, 5, 0.99), "mean_open is 30"),
        (lambda: irr.clement_flow(6, 21, 5, 99), "quality is 99"),
        (lambda: irr.exact_demand_flow([2.51, 5], 10**6, 0.3), "too many"),
        (lambda: irr.reservoir_capacity([1, 2], [3, 4]), "by 4 in all"),
        (lambda: irr.reservoir_reliability([1, 2], 1, 5), "whole years"),
        (lambda: irr.block_flow(180, 12, 8, 10, 3), "blocks is 8"),
        (lambda: irr.watering_volume(14, 28, 1.3, 0.4, 1), "wilting_point_pct is 28"),
        (lambda: irr.shortest_link_length(1, 2, 4), "longest distance"),
        (lambda: irr.usual_watering_volume("tomatoes"), "Did you mean 'tomato'"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_first_filling_does_not_hide_an_overdrawn_reservoir():
    assert irr.reservoir_reliability([10] * 12, [15] * 12, 200) == 0
    assert irr.reservoir_deficit([10] * 12, [15] * 12, 200) == pytest.approx(1 / 3)


def test_one_large_outlet_is_no_crowd(warned):
    irr.clement_mixed_flow([5, 30], [12, 1], [0.2, 0.1], 0.95)
    assert codes(warned) == {"outside-range"}
