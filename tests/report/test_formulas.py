"""A reviewer with a calculator gets the study's figures from what is printed."""

import re

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catchkit import erosion, hydraulics, runoff
from catchkit.catalogue import methods
from catchkit.core.method import declaration
from catchkit.core.warnings import collect_warnings
from catchkit.report.chapters import flood_workings, routing_workings
from catchkit.report.chapters.erosion import _LS
from catchkit.report.chapters.hydrographs import hydrographs
from catchkit.report.chapters.rain import rain
from catchkit.report.chapters.subject import PEAKS, RATIOS, REDUCTIONS, TIMES, Subject
from catchkit.report.document import Document
from catchkit.report.formulas.equations import parse
from catchkit.report.formulas.glossary import IN_FULL
from catchkit.report.formulas.typesetting import LINE_WIDTH
from catchkit.report.formulas.working import Term, stated, worked
from catchkit.report.render.page import render_page
from catchkit.report.wording import Words
from catchkit.report.wording.terms import hydrograph_names
from catchkit.study.model import Routing
from catchkit.study.model.factors import _FORMULAS
from tests.helpers import ROOT, run
from tests.report.reader import assert_redone, redone

FACTORS = [declaration(f) for formulas in _FORMULAS.values() for f in formulas]
SLOPES = [*_LS.values(), erosion.mccool_steepness, erosion.nearing_steepness]
SHOWN = [
    *(method for group in (TIMES, PEAKS, REDUCTIONS, RATIOS) for method in group.values()),
    *FACTORS,
    *map(declaration, [*SLOPES, hydraulics.freeboard, hydraulics.pipe_flow]),
]
ALSO_WORKED = """gumbel_depth gev_depth lognormal_depth rain_depth scale_invariant_depth scs_runoff
dry_curve_number wet_curve_number horton_depth usle musle connectivity_index brown_trap_efficiency
dendy_trap_efficiency sewer_udometric channel_flow notch_depth drop_apron_length basin_yield
pond_evaporation pond_usable_volume spillway_width kinematic_travel_time"""
# Symbols that are no arguments, for the methods' own examples.
OTHERS = {
    "tr55": {"k": 4.918},
    "lognormal_depth": {"z": 2.326348},
    "linear_reservoir_peak": {"t": 0.4737},
    "freeboard": {"lined": 2},
    "notch_depth": {"g": 9.81},
    "foster_meyer_onstad_ls": {"m": 0.5},
}
# Tables, sums over months or cells, and parts of other formulas.
NOT_BY_HAND = {
    *("ayres", "puppini_reduction", "texture_k", "arable_c", "corine_vegetation_c"),
    *("renard_freimund_monthly_r", "arnoldus_r", "crop_stages_c", "desmet_govers_ls", "invest_ls"),
}


def page_of(blocks, language="en"):
    return render_page(Document("", "", Words(language), list(blocks)))


@pytest.mark.parametrize("name", sorted({m.name for m in SHOWN} | set(IN_FULL)))
def test_the_printed_equation_gives_the_published_example(name):
    method = methods()[name]
    if name in NOT_BY_HAND:
        assert stated(Words(), method).lines or stated(Words(), method).wording
        return
    with collect_warnings():
        value = method(**method.example)
    others = {sign: Term(number, "") for sign, number in OTHERS.get(name, {}).items()}
    formula = worked(Words("it"), method, method.example, value, others)
    (results,) = assert_redone(page_of([formula], "it")).values()
    assert results[-1] == pytest.approx(method.example_result, rel=0.01)
    assert max(line.width for line in formula.lines) < 1.1 * LINE_WIDTH


def test_every_formula_that_a_study_can_cite_is_in_italian():
    words = Words("it")
    for method in (*SHOWN, *map(methods().get, ALSO_WORKED.split())):
        stated(words, method)
    assert words.missing == set()


@given(st.floats(0.01, 3000), st.floats(0.1, 200), st.floats(1e-4, 0.6), st.floats(0.01, 1))
def test_rounding_never_spoils_a_result(area_km2, length_km, slope, land_slope):
    known = {"area_km2": area_km2, "length_km": length_km, "slope": slope, "land_slope": land_slope}
    with collect_warnings():
        hours = runoff.tournon(**known)
    formula = worked(Words(), runoff.tournon, known, hours)
    assert assert_redone(page_of([formula])) == {"Tournon": [pytest.approx(hours, rel=5e-3)]}
    assert formula.outside_range == (not 30 <= area_km2 <= 170)


def test_numbers_that_do_not_give_the_figure_are_not_passed_off_as_its_working():
    formula = worked(Words(), runoff.pezzoli, {"length_km": 6.5, "slope": 0.04}, 1.9)
    assert redone(page_of([formula])) == []
    assert "takes more than" in formula.notes


@pytest.mark.parametrize("text", ["x = __import__('os')", "x = a.b", "x = table(a)", "a b", ""])
def test_what_is_no_equation_is_left_as_words(text):
    assert parse(text) == ()


@pytest.mark.parametrize(
    "keys",
    [
        {"distribution": "gev", "fit": "lmoments", "areal_reduction": "koutsoyiannis"},
        {"distribution": "lognormal", "climate_factor": 1.2, "areal_reduction": "temez"},
        {"fit": "lmoments"},
        {"curve_method": "scale-invariant", "areal_reduction": "moisello_papiri"},
        {"curve_method": "scale-invariant", "distribution": "lognormal", "valid_h": [0.5, 12]},
        {"curve_method": "critical-case", "climate_factor": 1.1},
    ],
)
def test_the_peaks_are_redone_from_a_curve_that_bends(valley_study, tmp_path, keys):
    day_mm = pd.read_csv(ROOT / "data/matarrese-tara.csv", index_col=0).iloc[:, 0]
    shares = {"15min": 0.18, "30min": 0.29, "1h": 0.42, "3h": 0.58, "12h": 0.8, "24h": 1}
    pd.DataFrame({name: day_mm * share for name, share in shares.items()}).to_csv(
        tmp_path / "g.csv"
    )
    section = {"file": "g.csv", "unit": "mm", "return_periods": [50], **keys}
    result = run(valley_study(rain=section, erosion=None, drainage=None))
    subject, words = Subject(result), Words()
    with collect_warnings():
        blocks = [*rain(subject, words), *flood_workings.peaks(words, subject.detailed[0])]
    assert not any("takes more than" in getattr(block, "notes", "") for block in blocks)
    results = assert_redone(page_of(blocks))
    (curve,), peaks = result.rain.curves, result.peak_flows.set_index("method").flow_m3s
    assert results["Exponent, by least squares"] == [pytest.approx(curve.n, rel=1e-3)]
    assert results["Depth of one hour"] == [pytest.approx(curve.a_mm, rel=1e-3)]
    if curve.n_short:
        (n_short,) = results["Exponent below one hour, through the shorter durations"]
        assert n_short == pytest.approx(curve.n_short, rel=1e-3)
    assert "The basin's power law" in results or "areal_reduction" not in keys
    for name in ("rational", "giandotti", "reservoir", "linear_reservoir"):
        assert results[PEAKS[name].title][-1] == pytest.approx(peaks[name], rel=5e-3)


@pytest.mark.parametrize(("k", "a_mm"), [(-0.14, 95.71 / 3**0.3693), (0, 23.46 * 2.1587)])
def test_published_parameters_are_worked(valley_study, k, a_mm):
    law = {"a1_mm": 23.46, "n": 0.3693, "epsilon": 0.7713, "alpha": 0.3016, "k": k}
    section = {"parameters": law, "return_periods": [100]}
    subject = Subject(run(valley_study(rain=section, erosion=None, drainage=None)))
    results = assert_redone(page_of(rain(subject, Words())))
    assert results["Depth of one hour"][-1] == pytest.approx(a_mm, rel=5e-4)


@pytest.mark.parametrize(
    "keys",
    [
        {"loss": "scs", "storm": "chicago"},
        {"method": "nash", "nash_reservoirs": 2.5, "duration_h": 0.5},
        {"method": "linear_reservoir", "duration_h": 6},
        {"method": "time_area", "horton": {"initial_mm_h": 40, "final_mm_h": 5, "decay_per_h": 2}},
    ],
)
def test_a_hydrographs_peak_is_redone_from_the_page(valley_study, keys):
    settings = {"coefficient": 0.5, "curve_number": 80} if "loss" in keys else {"coefficient": 0.5}
    result = run(valley_study(hydrographs=keys, runoff=settings, erosion=None, drainage=None))
    with collect_warnings():
        blocks = list(hydrographs(Subject(result), Words()))
    page = page_of(blocks)
    assert "takes more than" not in page
    results, names = assert_redone(page), hydrograph_names(Words())
    floods = {flood.method: flood for flood in result.hydrographs}
    for method, flood in floods.items():
        assert results[f"Hydrograph peak: {names[method]}"] == [
            pytest.approx(flood.peak_m3s, rel=5e-3)
        ]
        assert results[f"Unit response: {names[method]}"][-1] == pytest.approx(
            flood.unit_response.max(), rel=1e-3
        )

    (table,) = (b for b in blocks if getattr(b, "caption", "").startswith("The excess e"))
    cells = [cell for row in table.rows for cell in row[1:] if cell.text]
    sum_mm = sum(float(cell.text) * float(cell.remark) for cell in cells)
    sum_mm += sum(map(float, re.findall(r"The earlier steps add ([\d.]+) mm", page)))
    flood = floods[keys.get("method", "scs")]
    peak_m3s = sum_mm * result.basins.area_km2[0] / (3.6 * flood.step_h)
    assert peak_m3s == pytest.approx(flood.peak_m3s, rel=5e-4)


@pytest.mark.parametrize("method", ["muskingum-cunge", "diffusion", "kinematic"])
def test_each_wave_is_typeset_in_italian(method):
    words = Words("it")
    assert routing_workings.wave(words, Routing(method=method)).lines
    assert words.missing == set()


@pytest.mark.parametrize("diameter_m", [0.3, 3.9])
def test_a_ponds_outflow_is_redone_from_its_stage(valley_study, diameter_m):
    pond = {"stage_m": [10, 14], "volume_m3": [0, 9000], "orifice_diameter_m": diameter_m}
    pond |= {"outlet": "Largest basin", "weir_width_m": 2, "weir_crest_m": 10.2}
    study = valley_study(
        outlets=[], hydrographs={"duration_h": 1}, ponds=[pond], erosion=None, drainage=None
    )
    result = run(study)
    with collect_warnings():
        results = assert_redone(page_of(hydrographs(Subject(result), Words())))
    worst = result.ponds.iloc[-1]
    title = f"Outflow at the highest stage, for {worst.return_period_yr:g} years"
    assert results[title] == [pytest.approx(worst.peak_outflow_m3s, rel=0.01)]
