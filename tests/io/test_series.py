"""Time series as loggers and agencies write them."""

import gzip
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest

from catchkit import InputError
from catchkit.io import read_gauge
from catchkit.io.sources import collect_sources
from tests.helpers import codes

START = datetime(2021, 6, 12, 22)
DEPTHS = [0, 0.2, 1.4, 0, 0, 3.6, 0.4, 0] * 6
ROWS = [(START + timedelta(minutes=30 * i), depth) for i, depth in enumerate(DEPTHS)]


@pytest.fixture
def read(tmp_path):
    def save_and_read(content, **hints):
        path = tmp_path / "gauge.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_gauge(path, **hints)

    return save_and_read


def text(header, line, rows=ROWS):
    return "\n".join(
        [header, *(line.format(t=t, v=v) if isinstance(line, str) else line(t, v) for t, v in rows)]
    )


def at(minutes, values, start=START):
    return [(start + timedelta(minutes=m), v) for m, v in zip(minutes, values, strict=True)]


ISO = "{t:%Y-%m-%d %H:%M},{v}"
HEAD = "time,rain (mm)"


@pytest.mark.parametrize(
    "content",
    [
        text(HEAD, ISO),
        text(HEAD, ISO, ROWS[::-1]),
        text(HEAD, ISO, ROWS[20:] + ROWS[:25]),
        gzip.compress(text(HEAD, ISO).encode("utf-16"), mtime=0),
        text(HEAD, "{t:%Y-%m-%dT%H:%M:%S}Z,{v}"),
        text(HEAD, "{t:%Y-%m-%dT%H:%M:%S.000}+02:00,{v}"),
        text(HEAD, "{t:%Y%m%d%H%M},{v}"),
        text(HEAD, "{t:%m/%d/%y %I:%M:%S %p},{v}"),
        text(HEAD, "{t:%d-%b-%Y %H:%M},{v}"),
        text(HEAD, '"{t:%A, %B %d, %Y %H:%M}",{v}'),
        text(HEAD, "{t:%d} giugno {t:%Y %H.%M},{v}"),
        text(HEAD, lambda t, v: f"{(t - datetime(1899, 12, 30)) / timedelta(1):.6f},{v}"),
        text(HEAD, lambda t, v: f"{(t - datetime(1970, 1, 1)).total_seconds():.0f},{v}"),
        text(
            HEAD,
            lambda t, v: (
                f"{t - timedelta(minutes=1):%d/%m/%Y} {f'{t:%H:%M}'.replace('00:00', '24:00')},{v}"
            ),
        ),
        text(
            "Stazione: Cles\nCreato;01/02/2022 10:00\n\nData;Ora;Pioggia [mm];Flag",
            lambda t, v: f"{t:%d.%m.%Y;%H:%M};{v};1".replace(f";{v};", f";{v};".replace(".", ",")),
        ),
        text(
            "year,month,day,hour,minute,precip_mm",
            "{t.year},{t.month},{t.day},{t.hour},{t.minute},{v}",
        ),
        text("year,doy,hhmm,rain_mm", "{t.year},{t:%j},{t:%H%M},{v}"),
        text("# Date Time Rain(mm)", "{t:%Y/%m/%d}  {t:%H:%M}   {v}"),
        text(
            '"TOA5","CR1000"\n"TIMESTAMP","RECORD","AirT","Rain_Tot"\n'
            '"TS","RN","Deg C","mm"\n"","","Avg","Tot"',
            '"{t}",7,18.5,{v}',
        ),
        text("time,rain (0.1 mm)", lambda t, v: f"{t},{10 * v:.0f}"),
        text("time,rain (in)", lambda t, v: f"{t},{v / 25.4:.9f}"),
        text("time,rain intensity (mm/h)", lambda t, v: f"{t},{2 * v}"),
        text(HEAD, ISO) + "\n,\nTotal,33.6\n",
    ],
)
def test_every_spelling_gives_the_same_series(read, content):
    series = read(content)
    assert (series.start, series.step_min) == (np.datetime64(START), 30)
    np.testing.assert_allclose(series.depth_mm, DEPTHS, atol=1e-7)


@pytest.mark.parametrize("line", [ISO, "{t:%d/%m/%Y %H:%M},{v}", '"{t:%m/%d/%Y}","{t:%H:%M}",{v}'])
def test_a_long_file_is_read_as_a_short_one_is(read, line):
    rows = at(range(0, 240_000, 5), DEPTHS * 1000)
    header = HEAD if line.count(",") == 1 else "date,time,rain (mm)"
    assert read(text(header, line, rows)).depth_mm.tolist() == [v for _, v in rows]
    rows[6000] = rows[6000][0], "1,5"
    with pytest.raises(InputError, match="line 6002 has"):
        read(text(header, line, rows))


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Date", "Time", "Rain (mm)"), *((t.date(), t.time(), v) for t, v in ROWS)]:
        book.active.append(row)
    book.save(tmp_path / "gauge.xlsx")
    assert read_gauge(tmp_path / "gauge.xlsx").depth_mm.tolist() == DEPTHS


def test_gaps_sentinels_and_impossible_values_are_missing_not_dry(read, warned):
    rows = at(
        [0, 10, 20, 30, 60, 70, 80, 90, 100, 110, 120],
        [0, 1, "", -999, 0, "NA", 9999, 700, -3, "T", 0],
    )
    missing = np.isnan(read(text(HEAD, ISO, rows)).depth_mm)
    assert missing.tolist() == [False] * 2 + [True] * 4 + [False] + [True] * 4 + [False] * 2
    assert codes(warned) == {"rain-impossible-value"}


def test_a_change_of_step_keeps_each_rows_own(read):
    minutes = [*range(0, 300, 15), *range(300, 400, 5)]
    series = read(text(HEAD, ISO, at(minutes, [0, 3] * 20)))
    assert (series.step_min, series.resolution_min) == (5, 15)
    assert series.depth_mm[3:6].tolist() == [1, 1, 1]
    assert series.depth_mm[-2:].tolist() == [0, 3]
    assert series.depth_mm.sum() == pytest.approx(60)


@pytest.mark.parametrize("zone", ["Europe/Rome", "America/New_York"])
@pytest.mark.parametrize("told", ["zone", "nothing", "offsets"])
@pytest.mark.parametrize("step", ["20min", "1h"])
def test_clock_changes_keep_the_total_and_leave_no_gap(read, zone, told, step):
    stamps = pd.date_range("2021-03-01", "2021-11-30", freq=step, tz=zone)
    rows = list(zip(stamps, np.where(np.arange(stamps.size) % 7 < 4, 0.2, 0), strict=True))
    line = "{t:%Y-%m-%d %H:%M%z},{v}" if told == "offsets" else ISO
    series = read(text(HEAD, line, rows), timezone=zone if told == "zone" else None)
    assert series.depth_mm.tolist() == [v for _, v in rows]


def test_exact_repeats_are_dropped_and_counted_and_conflicts_refused(read):
    with collect_sources() as sources:
        assert read(text(HEAD, ISO, ROWS + ROWS[:3])).depth_mm.tolist() == DEPTHS
    assert "3 repeated rows dropped" in sources[0].read_as
    with pytest.raises(InputError, match=r"lines 4 and 50 have one time and the values 1\.4 and 9"):
        read(text(HEAD, ISO, [*ROWS, (ROWS[2][0], 9)]))


@pytest.mark.parametrize(
    ("tail", "rain_mm"),
    [
        ([79.9, 80], 0),
        ([0, 80], 0),
        ([0, 0, 0, 0, 0, 80.4], 0.4),
        ([800, 80], 0),
        ([0, 0, 1, 3], 3),
        ([1.5], 1.5),
    ],
)
def test_a_counter_tells_resets_from_dips_and_dropouts(read, tail, rain_mm):
    values = [70, 70, *range(70, 81), 80, *tail, tail[-1]]
    series = read(text("time,total rain mm", ISO, at(range(0, 60 * len(values), 60), values)))
    assert series.depth_mm.sum() == pytest.approx(10 + rain_mm)


def test_a_counter_that_starts_anew_each_day(read):
    depths = np.tile([0] * 10 + [0.2, 1, 0.6, 0.2] + [0] * 10, 5).reshape(5, 24)
    series = read(text(HEAD, ISO, at(range(0, 7200, 60), depths.cumsum(axis=1).ravel().round(1))))
    np.testing.assert_allclose(series.depth_mm, depths.ravel())


def test_wet_rows_take_the_logging_step_not_the_time_since_the_last(read):
    series = read(text(HEAD, ISO, at([0, 10, 600, 2030], [1, 2.4, 6, 0.2])))
    assert (series.step_min, series.depth_mm.size, series.depth_mm[60]) == (10, 204, 6)
    assert series.depth_mm.sum() == pytest.approx(9.6)


def test_tips_in_one_minute_add_up(read):
    stamps = ["13:00", "13:07", "13:07", "13:07", "15:31"]
    lines = [f"2021-06-13 {stamp}" for stamp in stamps]
    for content, hints in (
        ("\n".join(["Tip time", *lines]), {"tip_mm": 0.2}),
        ("\n".join(["Bucket: 0.2 mm per tip", "time,tips", *(f"{line},1" for line in lines)]), {}),
        ("\n".join([HEAD, *(f"{line},0.2" for line in lines)]), {}),
    ):
        assert read(content, **hints).depth_mm[[0, 7, 151]] == pytest.approx([0.2, 0.6, 0.2])


@pytest.mark.parametrize(
    ("content", "asks", "hints"),
    [
        (
            text(
                HEAD, "{t:%d/%m/%Y %H:%M},{v}", at(range(0, 1440, 30), DEPTHS, datetime(2021, 2, 1))
            ),
            "date_order",
            {"date_order": "dmy"},
        ),
        (
            text("time,Cles (mm),Malè (mm)", ISO + ",0"),
            "'Cles \\(mm\\)', 'Malè",
            {"column": "cles"},
        ),
        (text("time,rain", lambda t, v: f"{t},{v / 25.4:.9f}"), "names no unit", {"unit": "in"}),
        (text("time,rain", lambda t, v: f"{t},{10 * v:.0f}"), "names no unit", {"unit": "0.1mm"}),
        (text("time,tips", lambda t, v: f"{t},{5 * v:.0f}"), "Give tip_mm", {"tip_mm": 0.2}),
        (text("id," + HEAD, "A," + ISO) + text("", "B,{t},0"), "give station", {"station": "A"}),
    ],
)
def test_what_cannot_be_told_is_asked(read, content, asks, hints):
    with pytest.raises(InputError, match=asks):
        read(content)
    np.testing.assert_allclose(read(content, **hints).depth_mm, DEPTHS, atol=1e-7)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("2021-06-31 10:00,1", "line 50: '2021-06-31 10:00' is not a date"),
        ("2021-06-14 10:00,1.2 mm or so", "line 50, column 'rain \\(mm\\)'"),
        ("2021-06-14 10:00,1,2", "line 50 has 3 values"),
    ],
)
def test_a_broken_row_is_named(read, row, said):
    with pytest.raises(InputError, match=said):
        read(text(HEAD, ISO) + "\n" + row)
