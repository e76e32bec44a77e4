"""Series that a careless reading turns into plausible wrong numbers."""

import numpy as np
import pandas as pd
import pytest

from catchkit import InputError
from catchkit.io import read_gauge
from catchkit.io.sources import collect_sources
from tests.helpers import codes, messages

pytestmark = pytest.mark.usefixtures("warned")

RAIN = np.resize([0, 0, 1.2, 4.6, 0.4, 0, 0, 0, 2.2, 0, 0], 440)
HOURS = pd.date_range("2001-01-01", periods=RAIN.size, freq="h")
DAYS = pd.date_range("2001-01-01", periods=RAIN.size)
COUNTER = "time,cumulative rain (mm)"


@pytest.fixture
def read(tmp_path):
    def save_and_read(header, times, values, line="{t},{v}", **hints):
        rows = (line.format(t=t, v=v) for t, v in zip(times, values, strict=True))
        path = tmp_path / "gauge.csv"
        path.write_text("\n".join([header, *rows]), encoding="utf-8")
        return read_gauge(path, **hints)

    return save_and_read


def same(series, depth_mm=RAIN):
    np.testing.assert_allclose(series.depth_mm, depth_mm, atol=1e-6)


def replaced(values, changes):
    return [changes.get(i, value) for i, value in enumerate(values)]


def test_a_counters_long_gap_is_missing_and_a_short_one_spread(read):
    kept = np.r_[:13, 14:100, 200 : RAIN.size]
    with collect_sources() as sources:
        series = read(COUNTER, HOURS[kept], RAIN.cumsum().round(1)[kept])
    assert np.flatnonzero(np.isnan(series.depth_mm)).tolist() == list(range(100, 201))
    assert series.depth_mm[13:15] == pytest.approx([2.9, 2.9])
    assert f"rose by {RAIN[100:201].sum():.1f} mm" in sources[0].read_as


@pytest.mark.parametrize("decimals", [2, 4])
def test_a_trembling_weighing_gauge_is_a_counter(read, decimals):
    noise = np.random.default_rng(1).normal(0, 0.03, RAIN.size)
    series = read(COUNTER, HOURS, (20 + RAIN.cumsum() + noise).round(decimals))
    assert series.depth_mm.sum() == pytest.approx(RAIN.sum(), abs=0.2)


def test_a_fall_at_the_daily_reset_is_no_dropout(read):
    values = [0] * 10 + [4] * 14 + [0, 0] + [9] * 22 + [0] * 5 + [3] * 19 + [0] * 24
    assert read(COUNTER, HOURS[:96], values, kind="counter").depth_mm.sum() == 16
    with pytest.raises(InputError, match="Give kind"):
        read(COUNTER, HOURS[:96], values)


def test_rain_in_the_first_step_of_a_day_does_not_hide_the_reset(read):
    rain = np.zeros((12, 24))
    rain[:, 10:13], rain[5, 0] = 1, 7
    same(read(COUNTER, HOURS[:288], rain.cumsum(axis=1).ravel()), rain.ravel())


def test_a_nightly_dropout_is_no_reset(read):
    total = (80 + RAIN.cumsum()).round(1)
    total[24::24] = 0
    assert read(COUNTER, HOURS, total, kind="counter").depth_mm.sum() == pytest.approx(RAIN.sum())


def test_running_totals_inside_a_step_are_not_added(read):
    rows = [(t + pd.Timedelta(minutes=51), "FM-15", v) for t, v in zip(HOURS, RAIN, strict=True)]
    rows += [(t - pd.Timedelta(minutes=31), "FM-16", v / 2) for t, _, v in rows if v > 4]
    times, reports, values = zip(*sorted(rows), strict=True)
    cells = [f"{report},{v}" for report, v in zip(reports, values, strict=True)]
    same(read("DATE,REPORT_TYPE,HourlyPrecipitation", times, cells, unit="mm"))
    with pytest.raises(InputError, match="inside its regular steps"):
        read("time,rain_mm", times, values)
    added = read("time,rain_mm", times, values, kind="continuous")
    assert np.nansum(added.depth_mm) == pytest.approx(RAIN.sum() + RAIN[RAIN > 4].sum() / 2)


def test_a_wet_only_log_keeps_each_years_step(read):
    later = pd.date_range("2002-01-01", periods=RAIN.size, freq="10min")
    wet = RAIN > 0
    series = read("time,rain_mm", [*HOURS[wet], *later[wet]], [*(6 * RAIN[wet]), *RAIN[wet]])
    assert (series.step_min, series.resolution_min) == (10, 60)
    assert series.depth_mm.max() == pytest.approx(4.6)
    assert series.depth_mm.sum() == pytest.approx(7 * RAIN.sum())


@pytest.mark.parametrize(
    ("header", "factor"),
    [
        ("date,Précipitations (dixièmes de mm)", 10),
        ("date,Precipitación (décimas de mm)", 10),
        ("date,rain (mm x 10)", 10),
        ("date,rain (mm/10)", 10),
        ("RR : precipitation (0.1 mm)\nRRX : maximum rain intensity (mm/h)\nDATE,RR", 10),
        ("date,precip (mm/day)", 24),
        ("date,precip (mm d-1)", 24),
        ("date,rain (mm/10min)", 1 / 6),
        ("date,rain (0.1 mm/h)", 10),
        ("date,rain (mm/step)", 1),
        ("Rain in mm; dates are yyyy-mm-dd hh:mm\ndate,rain", 1),
    ],
)
def test_units(read, header, factor):
    same(read(header, HOURS, (RAIN * factor).round(8)))


@pytest.mark.parametrize(
    "header",
    [
        "Rainfall at Foo Creek; dates are dd-mm-yyyy\ndate,rain",
        "Precipitation daily, format YYYY MM DD value\ndate,rain",
        "date,rain (mm/month)",
        "date,rain (mm x 100)",
    ],
)
def test_a_unit_that_is_not_one_is_asked_for(read, header):
    with pytest.raises(InputError, match="Give the unit"):
        read(header, DAYS, (RAIN * 10).round())


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("time,T (degC),RH (%),R (mm)", "{t},3.2,83.5,{v}"),
        ("time,T (C),P (hPa),N (mm)", "{t},3.2,948.3,{v}"),
        ("time,T,N (mm)", "{t},3.2,{v}"),
        ("TIMESTAMP,RH,Rain_mm_Tot\nTS,%,mm", "{t},55.2,{v}"),
        ("Rain in mm\nSTAID,SOUID,DATE,RR,Q_RR", "1,2,{t},{v},0"),
        ("STATIONS_ID;MESS_DATUM;QN_8;R1;RS_IND;WRTR;eor", "44;{t:%Y%m%d%H};3;{v};0;-999;eor"),
        ("STATIONS_ID;MESS_DATUM;QN_6;RS;RSF;SH_TAG;eor", "44;{t:%Y%m%d%H};3;{v};6;0;eor"),
        ("Date,Pioggia (mm)", "{t:%H:%M:%S %d/%m/%Y},{v}"),
        ("Data;Hora UTC;Chuva (mm)", "{t:%Y/%m/%d;%H%M} UTC;{v}"),
        ("Date,Hour UTC,Rain (mm)", "{t:%Y-%m-%d},{t.hour},{v}"),
        ("Year,m,d,Time,Rain (mm)", "{t:%Y,%m,%d,%H:%M},{v}"),
        ("STA JAHR MO TG HH MM 267", "58 {t:%Y %m %d %H %M} {v}"),
        ("year,month,day,hour,mm", "{t:%Y,%m,%d,%H},{v}"),
        ("date,rain_mm", "{t:%d%b%Y %H:%M},{v}"),
        (
            "Year Month Day Hour Minutes in YYYY,MM,DD,HH24,MI format in Local time,Rain in mm",
            "{t:%Y,%m,%d,%H,%M},{v}",
        ),
    ],
)
def test_the_rain_and_the_time_are_found(read, header, line):
    series = read(header, HOURS, RAIN, line)
    same(series)
    assert (series.start, series.step_min) == (HOURS[0], 60)


def test_a_bare_rh_beside_a_depth_is_asked_about(read):
    with pytest.raises(InputError, match="which column"):
        read("time,RH,R (mm)", HOURS, RAIN, "{t},83.5,{v}")


def test_the_second_mm_is_the_minute(read):
    times = pd.date_range("2001-01-01", periods=RAIN.size, freq="10min")
    series = read("YYYY MM DD HH MM rain_mm", times, RAIN, "{t:%Y %m %d %H %M} {v}")
    same(series)
    assert series.step_min == 10


def test_an_impossible_month_is_refused(read):
    with pytest.raises(InputError, match="mm in 2001-01, which no rain"):
        read("time,rain_mm", HOURS, np.resize([80, 60, 71], RAIN.size))


@pytest.mark.parametrize(
    ("unit", "marks"),
    [("in", [99.99]), ("in", [99.9]), ("mm", [999.0, 999.9]), ("mm", ["Eqp", "Ice"])],
)
def test_marks_are_missing(read, unit, marks):
    series = read(f"date,rain ({unit})", DAYS, replaced(RAIN, dict(enumerate(marks, 20))))
    assert np.isnan(series.depth_mm).sum() == len(marks)


def test_a_mark_among_readings_is_missing_but_in_a_counter(read, warned):
    same(read(COUNTER, HOURS, (997.8 + RAIN.cumsum()).round(1)))
    assert not warned
    series = read("date,rain (0.1 mm)", DAYS, replaced(10 * RAIN, {20: 999, 30: 980}))
    assert np.isnan(series.depth_mm[20])
    assert codes(warned) == {"rain-impossible-value"}


@pytest.mark.parametrize(
    ("header", "line", "dry"),
    [
        ("fecha,prec (mm)", "{t},{v}", "Ip"),
        ("RH = Precipitation (in mm) (-1 for <0.05 mm)\nYYYYMMDD,RH", "{t:%Y%m%d},{v}", -1),
        ("Year,m,d,Time zone,Precipitation amount (mm)", "{t:%Y,%m,%d},UTC,{v}", -1),
    ],
)
def test_traces_are_dry(read, header, line, dry):
    same(read(header, DAYS, [v or dry for v in RAIN], line))


def test_an_unexplained_minus_one_for_dry_is_asked_about(read):
    with pytest.raises(InputError, match="-1 may mean dry"):
        read("date,rain_mm", DAYS, [v or -1 for v in RAIN])


def test_a_total_of_several_days_is_no_days_rain(read, warned):
    header = "date,Rainfall amount (millimetres),Period over which rainfall was measured (days)"
    series = read(header, DAYS, replaced([f"{v},1" for v in RAIN], {109: "190,10"}))
    same(series, replaced(RAIN, dict.fromkeys(range(100, 110), np.nan)))
    assert "190 in 10 days" in messages(warned, "rain-impossible-value")


@pytest.mark.parametrize(
    ("header", "line", "ids"),
    [
        ("station,date,rain_mm,quality", "{v[0]},{t},{v[1]},1", "AB"),
        (
            "station,Year,Month,Day,rain_mm,quality",
            "{v[0]},{t.year},{t.month},{t.day},{v[1]},1",
            "12",
        ),
    ],
)
def test_a_station_is_sought_only_among_the_ids(read, header, line, ids):
    days, rain = pd.date_range("2001-01-01", periods=4400), np.tile(RAIN, 10)
    rows = [(ids[0], v) for v in rain] + [(ids[1], 1)] * rain.size
    same(read(header, [*days, *days], rows, line, station=ids[0]), rain)
    with pytest.raises(InputError, match="no row holds that"):
        read(header, [*days, *days], rows, line, station="3")


def test_the_days_across(read):
    header = "Year,Month," + ",".join(map(str, range(1, 32)))
    months = pd.Series(RAIN[:365], DAYS[:365]).groupby(DAYS[:365].month)
    rows = [",".join(map(str, [month, *rain])) for month, rain in months]
    same(read(header, [2001] * 12, rows), RAIN[:365])
    rows[1] += ",3.5"
    with pytest.raises(InputError, match="28 days of 2001-02"):
        read(header, [2001] * 12, rows)
