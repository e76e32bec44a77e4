import numpy as np
import pytest

from catchkit import InputError
from catchkit.hydraulics import transients as t
from tests.helpers import codes

PHASE_S = 1200 / 1076
PIPE, AREA_M2 = t.ElasticPipe(600, 0.5, 1076), np.pi / 16


def test_allievis_chain():
    heads_m = t.allievi_heads(
        PHASE_S * np.arange(4), t.linear_closure(3 * PHASE_S), 600, 1076, 3.7, 300
    )
    assert heads_m / 300 == pytest.approx([1, 1.3176, 1.2196, 1.2784], rel=1e-3)
    assert t.allievi_surge(600, 1, 1, 300, 1076) == pytest.approx(t.joukowsky_surge(1076, 1))


@pytest.mark.parametrize(
    "opening",
    [t.linear_closure(0.8), t.linear_closure(3.7), lambda time_s: np.clip(time_s / 2, 0, 1)],
)
def test_characteristics_agree_with_allievi(opening):
    found = t.water_hammer([PIPE], 2 * AREA_M2, 300, opening, 10)
    assert found.head_m == pytest.approx(t.allievi_heads(found.time_s, opening, 600, 1076, 2, 300))
    assert found.max_head_m[-1] == found.head_m.max()


def test_the_books_pipe_of_varying_wave_speed():
    nodes, step_s = np.array([960, 995.48, 1032.28, 1070.43, 1110]), 0.290364
    pipes = [t.ElasticPipe(speed * step_s, 1, speed) for speed in (nodes[1:] + nodes[:-1]) / 2]
    found = t.water_hammer(pipes, 5.6 * np.pi / 4, 600, t.linear_closure(3), 2.6, reaches=4)
    heads = [641.24, 685.78, 732.77, 783.41, 836.70, 894.00, 954.21, 1018.6, 1009.2]
    speeds = [5.229, 4.828, 4.392, 3.921, 3.413, 2.866, 2.277, 1.647, 0.936]
    assert found.head_m[1:] == pytest.approx(heads, rel=5e-4)
    assert found.flow_m3s[1:] / (np.pi / 4) == pytest.approx(speeds, abs=0.002)


def test_friction_keeps_a_steady_flow_steady_and_damps_a_surge(warned):
    pipes = [PIPE._replace(friction=0.02), t.ElasticPipe(333, 0.4, 900, 0.03)]
    steady = t.water_hammer(pipes, 0.4, 80, np.ones_like, 5)
    assert np.ptp(steady.head_m) < 1e-9
    shut = t.water_hammer(pipes, 0.4, 80, t.linear_closure(0.1), 120)
    assert np.ptp(shut.head_m[-500:]) < np.ptp(shut.head_m[:500]) / 2
    assert "column-separation" in codes(warned)
    with pytest.raises(InputError, match="friction takes"):
        t.water_hammer(pipes, 4, 80, np.ones_like, 5)


def test_the_limit_surge_warns_where_it_is_unsafe(warned):
    assert t.limit_surge(600, 1, 5, 300, 1076) < 0.7 * t.allievi_surge(600, 1, 5, 300, 1076)
    assert codes(warned) == {"outside-range"}


@pytest.mark.parametrize(
    ("friction", "high_m", "low_m"), [(0, 9.241, -9.241), (0.015, 7.325, -5.414)]
)
def test_a_surge_tank_by_closed_form_and_in_time(friction, high_m, low_m):
    tank = 2000, 2, 30, 2, friction
    level_m = t.surge_tank_oscillation(*tank, 280).level_m
    assert (level_m.max(), level_m.min()) == pytest.approx((high_m, low_m), rel=0.002)
    assert (t.surge_tank_rise(*tank), t.surge_tank_trough(*tank)) == pytest.approx(
        (high_m, low_m), rel=0.002
    )


def test_the_books_u_tube():
    swings = [0.05]
    for _ in range(3):
        swings.append(t.u_tube_swing(swings[-1], 0.02, 0.03))
    assert swings[1:] == pytest.approx([0.04762, 0.04545, 0.04348], rel=0.002)


@pytest.mark.parametrize(("n", "low_m", "high_m"), [(1.41, -22.741, 39.941), (1, -19.333, 33.797)])
def test_an_air_vessel_by_closed_form_and_in_time(n, low_m, high_m):
    main = 1000, 0.3, 1.2, 60
    level_m = t.air_vessel_oscillation(1, *main, 35, n=n).level_m
    assert (level_m.min(), level_m.max()) == pytest.approx((low_m, high_m), rel=0.001)
    assert (t.air_vessel_drop(1, *main, n), t.air_vessel_rise(1, *main, n)) == pytest.approx(
        (low_m, high_m), rel=0.001
    )
    assert t.air_vessel_air(low_m, *main, n) == pytest.approx(1, rel=0.001)
    assert (
        t.air_vessel_oscillation(1, *main, 35, friction=0.02, throttle=50, n=n).level_m.max()
        < high_m
    )


def test_a_vessel_holds_the_air_however_it_expands():
    vessel = (1, 1000, 0.3, 1.2, 60)
    assert t.air_vessel_volume(*vessel) == pytest.approx(60 / (60 - 19.333), rel=1e-4)
    assert t.air_vessel_volume(*vessel) > t.air_vessel_volume(*vessel, 1.41)
