"""Rain and floods through a whole study, on the open-book valley."""

import json

import numpy as np
import pandas as pd
import pytest

from catchkit import rain, runoff
from catchkit.io import read_gauge
from tests.helpers import ROOT, centre, codes, run, valley, write_tif

AREA = 0.246
TC = (4 * AREA**0.5 + 1.5 * 0.79) / (0.8 * (valley().mean() - 100) ** 0.5)
CURVE = {"return_period_yr": 50, "a_mm": 45, "n": 0.4}
TARA = {"file": ROOT / "data/matarrese-tara.csv", "n": 0.3, "return_periods": [50]}
OUTLETS = [
    {"name": name, "x": centre(row, 20)[0], "y": centre(row, 20)[1]}
    for name, row in (("Mouth", 59), ("Middle", 29))
]


def basin(result, index=0):
    return json.loads(json.dumps(result.to_dict(), allow_nan=False))["basins"][index]


def rational(depth_mm):
    return 0.5 * depth_mm / TC * AREA / 3.6


@pytest.mark.parametrize(
    ("section", "depth_mm"),
    [
        ({"curves": [CURVE], "climate_factor": 1.2}, 1.2 * 45 * TC**0.4),
        ({"curves": [CURVE], "n_short": 0.6}, 45 * TC**0.6),
        (
            {"curves": [CURVE], "areal_reduction": "koutsoyiannis"},
            45 * TC**0.4 * (1 - 0.048 * AREA ** (0.36 - 0.01 * np.log(AREA)) / TC**0.35),
        ),
        (
            {"parameters": {"a1_mm": 25, "n": 0.3, "epsilon": 0.8, "alpha": 0.3}},
            25 * (0.8 + 0.3 * 3.90194) * TC**0.3,
        ),
    ],
)
def test_each_kind_of_design_rain_reaches_the_peak_and_the_reach(valley_study, section, depth_mm):
    result = run(valley_study(rain=section))
    assert basin(result)["peak_flow_m3s"]["rational"]["50"] == pytest.approx(
        rational(depth_mm), rel=1e-5
    )
    assert result.reaches.design_flow_m3s[0] == pytest.approx(rational(depth_mm), rel=1e-5)


def test_the_rains_band_is_carried_to_the_peaks(valley_study):
    result = run(valley_study(rain=TARA, hydrographs={}))
    daily, found = result.to_dict()["rain"]["annual_maxima"][0], basin(result)
    factors = np.array(daily["depth_band_mm"]["50"]) / daily["depth_mm"]["50"]
    for name, power in (("rational", 1), ("reservoir", 1 / 0.3)):
        expected = found["peak_flow_m3s"][name]["50"] * factors**power
        assert found["peak_flow_band_m3s"][name]["50"] == pytest.approx(expected, rel=1e-3)
    flood = found["hydrographs"]["nash"]["50"]
    assert flood["band_m3s"] == pytest.approx(flood["peak_m3s"] * factors, rel=1e-6)


@pytest.mark.parametrize("interpolation", ["thiessen", "isohyets"])
def test_two_gauges_are_weighted_by_area(valley_study, tmp_path, interpolation):
    maxima = read_gauge(TARA["file"])
    table = {"year": maxima.years, "North 24h": maxima.sample(0), "South 24h": 2 * maxima.sample(0)}
    pd.DataFrame(table).to_csv(tmp_path / "both.csv", index=False)
    gauges = [
        {"name": name, "column": name, "x": centre(row, 20)[0], "y": centre(row, 20)[1]}
        for name, row in (("North", -10), ("South", 39))
    ]
    section = TARA | {"file": "both.csv", "gauges": gauges, "interpolation": interpolation}
    result, alone = run(valley_study(rain=section), tmp_path / "out"), run(valley_study(rain=TARA))
    row, col = np.mgrid[:60, :41]
    to_north, to_south = np.hypot(row + 10, col - 20), np.hypot(row - 39, col - 20)
    north = (
        0.25 if interpolation == "thiessen" else np.mean(to_south**2 / (to_north**2 + to_south**2))
    )
    assert basin(result)["gauge_weights"] == pytest.approx({"North": north, "South": 1 - north})
    assert result.reaches.design_flow_m3s[0] == pytest.approx(
        (2 - north) * alone.reaches.design_flow_m3s[0]
    )
    assert result.rasters["rain_24h_50yr"].values[39, 20] == pytest.approx(2 * 106.46, abs=0.02)
    assert result.rain.curve(50).a_mm == pytest.approx((2 - north) * alone.rain.curve(50).a_mm)


def test_one_record_gives_the_floods_and_the_erosivity(valley_study, tmp_path):
    random, stamps = (
        np.random.default_rng(0),
        pd.date_range("2001", "2006", freq="30min", inclusive="left"),
    )
    depth_mm = (
        np.repeat(random.random(stamps.size // 4) < 0.02, 4) * random.exponential(2, stamps.size)
    ).round(1)
    pd.DataFrame({"time": stamps, "rain (mm)": depth_mm}).to_csv(
        tmp_path / "gauge.csv", index=False
    )
    result = run(
        valley_study(rain={"file": "gauge.csv"}, erosion={"r": "gauge", "k": 0.03, "c": 0.2}),
        tmp_path / "out",
    )
    storms = rain.separate_storms(rain.RainSeries(np.datetime64("2001"), 30, depth_mm))
    r = storms.ei30[storms.erosive].sum() / 5
    assert result.to_dict()["rain"]["erosivity_r"] == pytest.approx(r)
    assert result.basins.soil_loss_t_yr[0] == pytest.approx(
        run(valley_study()).basins.soil_loss_t_yr[0] * r / 1000
    )
    assert result.rain.curves[0].valid_h == (0.5, 24)


def test_coefficients_come_from_cover_soil_and_slope(valley_study, tmp_path):
    cover, soil = np.ones((2, 60, 41), dtype="u1")
    cover[30:], soil[15:] = 2, 4
    write_tif(tmp_path / "cover.tif", cover)
    write_tif(tmp_path / "soil.tif", soil)
    (tmp_path / "classes.csv").write_text(
        "code,cover_type,curve_number\n1,Woods good,\n2,roofs,95\n"
    )
    found = basin(
        run(
            valley_study(
                land={"cover": "cover.tif", "table": "classes.csv", "soil_group": "soil.tif"}
            )
        )
    )
    assert found["curve_number"] == pytest.approx((30 + 77) / 4 + 95 / 2)
    woods = (
        40 * (0.30 + 0.60) + (0.10 + 0.40)
    ) / 41  # the stream's column is gentle, the rest steep
    assert found["runoff_coefficient"] == pytest.approx(woods / 4 + 0.85 / 2)


def test_every_stream_cell_has_the_flow_of_a_basin_closed_there(valley_study):
    flow = run(valley_study()).rasters["design_flow_50yr"].values
    nested = run(valley_study(outlets=OUTLETS))
    expected = [basin(nested, i)["peak_flow_m3s"]["rational"]["50"] for i in (0, 1)]
    assert flow[[59, 29], 20] == pytest.approx(expected)
    assert nested.streams.design_flow_50yr_m3s.tolist() == pytest.approx(expected[::-1])
    assert np.isfinite(flow).sum() == 56


def test_detention_and_envelopes(valley_study):
    found = basin(run(valley_study(runoff={"coefficient": 0.5, "outflow_limit_ls_ha": 20})))
    assert found["detention_m3"]["50"] == pytest.approx(
        runoff.detention_volume(45, 0.4, 0.5, 24.6, 0.492), rel=1e-4
    )
    assert found["envelope_m3s"]["scimemi"] == pytest.approx(AREA * (600 / (AREA + 10) + 1))


def test_the_search_finds_the_linear_reservoirs_critical_storm(valley_study):
    found = basin(run(valley_study(hydrographs={})))
    flood = found["hydrographs"]["linear_reservoir"]["50"]
    assert flood["peak_m3s"] == pytest.approx(
        found["peak_flow_m3s"]["linear_reservoir"]["50"], rel=0.002
    )
    assert flood["duration_h"] == pytest.approx(0.9474 * 0.7 * TC, rel=0.08)


def test_time_area_follows_the_dems_travel_times(valley_study):
    result = run(valley_study(hydrographs={"duration_h": TC}))
    across_s = 200 / (4.918 * np.hypot(0.2, 0.02) ** 0.5)
    assert result.rasters["travel_time"].values[30, 0] * 3600 == pytest.approx(
        across_s + 290, rel=1e-4
    )
    assert basin(result)["hydrographs"]["time_area"]["50"]["peak_m3s"] == pytest.approx(
        rational(45 * TC**0.4)
    )


@pytest.mark.parametrize(
    ("section", "excess_mm"),
    [
        ({"storm": "chicago"}, 19.776),
        ({"storm": "alternating", "loss": "coefficient"}, 59.378 / 2),
        ({"moisture": "wet"}, (59.378 - 5.522) ** 2 / (59.378 + 22.087)),
        ({"horton": {"initial_mm_h": 10, "final_mm_h": 10, "decay_per_h": 1}}, 39.378),
    ],
)
@pytest.mark.parametrize("wave", ["muskingum-cunge", "diffusion", "kinematic"])
def test_every_hydrograph_holds_its_excess(valley_study, section, excess_mm, wave):
    settings = {"coefficient": 0.5, "curve_number": 80}
    study = valley_study(
        outlets=OUTLETS,
        runoff=settings,
        hydrographs=section | {"duration_h": 2},
        routing={"method": wave},
    )
    floods = basin(run(study))["hydrographs"]
    assert len(floods) == 5
    for flood in (by_period["50"] for by_period in floods.values()):
        assert sum(flood["flow_m3s"]) * flood["step_h"] * 3600 == pytest.approx(
            246 * excess_mm, rel=0.001
        )


def test_a_pond_lowers_the_flood_below_it_and_keeps_its_volume(valley_study, tmp_path):
    pond = {
        "outlet": "Middle",
        "stage_m": [0, 3],
        "volume_m3": [0, 9000],
        "orifice_diameter_m": 0.3,
    }
    free = basin(run(valley_study(outlets=OUTLETS, hydrographs={})))["hydrographs"]["routed"]["50"]
    result = run(valley_study(outlets=OUTLETS, hydrographs={}, ponds=[pond]), tmp_path / "out")
    held, (row,) = basin(result)["hydrographs"]["routed"]["50"], result.to_dict()["ponds"]
    assert 0.4 * free["peak_m3s"] < held["peak_m3s"] < 0.7 * free["peak_m3s"]
    assert held["volume_m3"] == pytest.approx(246 * held["excess_mm"], rel=0.001)
    jet_ms = (2 * 9.81 * (row["max_stage_m"] - 0.15)) ** 0.5
    assert row["peak_outflow_m3s"] == pytest.approx(0.61 * np.pi * 0.15**2 * jet_ms, rel=1e-3)
    assert "pond-overtops" not in codes(result.warnings)
    small = run(
        valley_study(outlets=OUTLETS, hydrographs={}, ponds=[pond | {"volume_m3": [0, 300]}])
    )
    assert "pond-overtops" in codes(small.warnings)


def test_a_pond_that_no_flood_reaches_is_named(valley_study, tmp_path):
    cover = np.ones((60, 41), dtype="u1")
    cover[:45] = 0
    write_tif(tmp_path / "cover.tif", cover, nodata=0)
    (tmp_path / "classes.csv").write_text("code,curve_number\n1,80\n")
    pond = {"outlet": "Middle", "stage_m": [0, 3], "volume_m3": [0, 900], "weir_width_m": 1}
    land = {"cover": "cover.tif", "table": "classes.csv"}
    result = run(valley_study(outlets=OUTLETS, hydrographs={}, ponds=[pond], land=land))
    assert result.ponds.empty
    assert "pond-not-routed" in codes(result.warnings)


def test_a_slow_pond_is_tried_with_storms_of_several_days(valley_study):
    def study(volume_m3, orifice_m, **hydrographs):
        pond = {"outlet": "Middle", "stage_m": [0, 3], "volume_m3": [0, volume_m3]}
        pond["orifice_diameter_m"] = orifice_m
        return run(valley_study(outlets=OUTLETS, hydrographs=hydrographs, ponds=[pond]))

    found = study(30_000, 0.1)
    assert found.ponds.duration_h[0] > 30
    assert "worst routed storm" in " ".join(w.message for w in found.warnings)
    for hours in (24, 72, 200):
        fixed = study(30_000, 0.1, duration_h=hours)
        assert found.ponds.max_storage_m3[0] >= 0.999 * fixed.ponds.max_storage_m3[0]
    assert "no-critical-duration" in codes(study(1e6, 0.01).warnings)


@pytest.mark.parametrize(("limit_ls_ha", "is_warned"), [(0.5, True), (20, False)])
def test_a_detention_volume_beyond_the_curves_is_named(valley_study, limit_ls_ha, is_warned):
    rain = {"curves": [{"return_period_yr": 50, "a_mm": 45, "n": 0.4}], "valid_h": [0.1, 24]}
    runoff = {"coefficient": 0.5, "outflow_limit_ls_ha": limit_ls_ha}
    result = run(valley_study(rain=rain, runoff=runoff, erosion=None, drainage=None))
    assert ("detention-extrapolated" in codes(result.warnings)) == is_warned
