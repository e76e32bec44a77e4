"""Every real gauge file, against what its publisher or another program found in it."""

import numpy as np
import pandas as pd
import pytest

from catchkit import InputError, rain
from catchkit.io import read_gauge
from catchkit.study.gauges import analyse_rain
from catchkit.study.model import Rain
from tests.helpers import SHARED, codes, messages, needs_shared

pytestmark = [needs_shared, pytest.mark.usefixtures("warned")]


def analysed(name, **keys):
    return analyse_rain(Rain.model_validate({"file": SHARED / "rain" / name, **keys}), [])


@pytest.mark.parametrize(
    ("name", "keys", "total_mm", "step_min"),
    [
        ("sir-toscana-daily-excerpt.csv", {}, 188.8, 1440),
        ("tonale-5min.csv", {}, 1.2, 5),
        ("tips-cumulative.csv", {}, 102.4, 1),
        ("tips-cumulative.xlsx", {}, 102.4, 1),
        ("usgs-tips.csv", {"unit": "in"}, 27.071 * 25.4, 1),
        ("usgs-05408480.csv", {"unit": "in"}, 53.74 * 25.4, 15),
    ],
)
def test_a_short_record_gives_its_summary(name, keys, total_mm, step_min):
    found = analysed(name, **keys).to_dict()
    assert (found["record"]["total_mm"], found["record"]["step_min"]) == (
        pytest.approx(total_mm),
        step_min,
    )
    assert found["curves"] == []


@pytest.mark.parametrize("name", ["usgs-tips.csv", "usgs-05408480.csv"])
def test_unlabelled_inches_are_asked_about(name):
    with pytest.raises(InputError, match="Give the unit"):
        analysed(name)


def test_empty_days_are_missing():
    assert (
        np.isfinite(read_gauge(SHARED / "rain/sir-toscana-daily-excerpt.csv").depth_mm).sum() == 61
    )


def test_ghcn_daily():
    series = read_gauge(SHARED / "rain/ghcn-USW00003870.dly")
    assert (
        np.nanmax(series.depth_mm),
        str(series.time_of(np.nanargmax(series.depth_mm)))[:10],
    ) == (236.7, "1995-08-26")
    assert np.isfinite(series.depth_mm).sum() == 18_318 - 1  # which failed NOAA's spatial check
    assert len(analysed("ghcn-USW00003870.dly").curves) == 3


def test_the_alpine_gauge_under_its_authors_settings():
    found = analysed("ve0091-hourly.csv.gz", years=[1990, 2020], erosivity={"energy": "wischmeier"})
    assert found.erosivity.r == pytest.approx(1152.9, rel=0.005)
    assert found.erosivity.storms_a_year == pytest.approx(29.0, abs=0.15)


def test_its_outages_that_were_written_as_zeros_are_found(warned):
    record = analysed("ve0091-hourly.csv.gz").record
    assert {1986, 2021} <= set(record.years[~record.used].tolist())
    assert "1986" in messages(warned, "rain-long-dry-spell")
    assert "erosivity-coarse-step" in codes(warned)


def test_rainmakers_storms():
    series = read_gauge(SHARED / "rain/usgs-tips.csv", unit="in")
    storms = rain.separate_storms(series, rain.StormRules(gap_h=2 + 1 / 60))
    published = pd.read_csv(SHARED / "rain/usgs-tips-storms.tsv", sep="\t", skiprows=[1])
    assert storms.depth_mm / 25.4 == pytest.approx(published.theisen.to_numpy(), abs=6e-4)
    largest = storms.depth_mm.argmax()
    assert storms.i30_mm_h[largest] / 25.4 == pytest.approx(published.p30max[largest], abs=6e-4)


def test_separates_storms_from_the_running_count():
    storms = rain.separate_storms(
        read_gauge(SHARED / "rain/tips-cumulative.csv"), rain.StormRules(gap_h=4.61)
    )
    assert np.isclose(storms.depth_mm, 20.4).any()


def test_posinas_hourly_rain():
    found = analysed("../basins/posina/precip_1.csv").to_dict()["record"]
    assert (found["mean_annual_mm"], found["largest_step_mm"]) == pytest.approx(
        (1637, 36.05), rel=1e-3
    )


def test_published_curves_and_depth_tables():
    assert analysed("firenzuola-official-curves.csv").curve(10).depth_mm(24) == pytest.approx(
        43.209 * 24**0.29048
    )
    assert analysed("tonale-ddf-table.csv").curve(100).depth_mm(12) == pytest.approx(
        115.85, rel=1e-3
    )
    graz = read_gauge(SHARED / "rain/graz-idf-table.csv")
    assert (
        graz.depth_mm[graz.return_period_yr.index(100), graz.duration_h.tolist().index(1)] == 74.46
    )
    assert analysed("graz-idf-table.csv", valid_h=[1, 24]).curve(100).depth_mm(1) == pytest.approx(
        74.46, rel=0.1
    )
    assert analysed("matarrese-tara-critical-cases.csv").curves[0].a_mm == pytest.approx(
        56.66, rel=1e-4
    )


@pytest.mark.parametrize(
    "name",
    [
        "usgs-NOTICE.txt",
        "graz-idf-parameters.yaml",
        "ve0091-rist-storms.txt",
        "usgs-tips-storms.tsv",
        "tips-cumulative-storms.csv",
    ],
)
def test_files_that_are_no_gauge_record_are_not_taken_for_one(name):
    with pytest.raises(InputError):
        analysed(name)
