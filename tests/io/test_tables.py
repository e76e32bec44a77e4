import gzip

import numpy as np
import openpyxl
import pytest
import xlwt

from catchkit import InputError
from catchkit.io import read_gauge
from catchkit.io.classes import read_classes
from tests.helpers import codes

CLEAN = "year,1h,24h\n2001,20.5,61\n2002,,70.2\n2003,31,88.4\n"
DEPTHS = [[20.5, 61], [np.nan, 70.2], [31, 88.4]]


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.replace("\n", "\r"),
        gzip.compress(CLEAN.encode(), mtime=0),
        "Località: Cles\n\nAnno;1 ora;24 ore\n2001;20,5;61\n2002;»;70,2\n2003;31;88,4".encode(
            "cp1252"
        ),
        'Maxima, 1 h\n"Year","60 min","24 h (mm)"\n'
        '2003,31,"88,4"\n2001,"20,5",61\n2002,-99.9,"70,2"',
        "year   1 h   24 h\n2001  20.5     61\n2002    --   70.2\n2003    31   88.4\n",
        CLEAN + ",,\nMean,25.75,73.2\nSource: made up\n",
        CLEAN + CLEAN,
        "station,24h,1h,year\nA,61,20.5,2001\nA,70.2,NA,2002\nA,88.4,31,2003",
        "year,1h,24h\n,mm/h,0.1 mm\n2001,20.5,610\n2002,,702\n2003,31,884",
        "year,duration,depth_mm\n2001,1h,20.5\n2001,24h,61\n2002,24h,70.2\n2003,1h,31\n2003,24h,88.4",
        "durata (min);anno;mm\n60;2001;20,5\n60;2003;31\n"
        "1440;2001;61\n1440;2002;70,2\n1440;2003;88,4",
        "duration,2001,2002,2003\n1 h,20.5,,31\n24 h,61,70.2,88.4",
        "date,1h,24h\n2001-06-01,20.5,61\n2002-07-12,,70.2\n2003-10-30,31,88.4",
        "year,1h,date,24h\n2001,20.5,01/06/2001,61\n2002,,,70.2\n2003,31,30/10/2003,88.4",
        "year,1h,24h,1 day\n2001,20.5,61,50\n2002,,70.2,50\n2003,31,88.4,50",
    ],
)
def test_maxima_as_people_save_them(saved, content):
    maxima = read_gauge(saved(content))
    assert (maxima.years.tolist(), maxima.duration_h.tolist()) == ([2001, 2002, 2003], [1, 24])
    np.testing.assert_allclose(maxima.depth_mm, DEPTHS)


def test_maxima_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Maxima")
    for row in (["year", "1h", "24h"], [2001, 20.5, 61], [2002, None, "70,2"], [2003, 31, 88.4]):
        sheet.append(row)
    book.save(tmp_path / "maxima.xlsx")
    np.testing.assert_allclose(read_gauge(tmp_path / "maxima.xlsx").depth_mm, DEPTHS)


@pytest.mark.parametrize(
    ("header", "unit", "depth_mm"),
    [
        ("year,30min (in)", None, 50.8),
        ("year,30min mm/h", None, 1),
        ("Rain in inches\nyear,30min", None, 50.8),
        ("year,max in 30 min (mm)", None, 2),
        ("Rain at Winchester\nRain gauge resolution 0.1 mm\nyear,30min mm", None, 2),
        ("year,1h30 mm/h", None, 3),
        ("year,30min", "in/h", 25.4),
    ],
)
def test_units(saved, warned, header, unit, depth_mm):
    assert read_gauge(saved(f"{header}\n2001,2"), unit=unit).depth_mm == pytest.approx(depth_mm)


def test_maxima_in_an_old_workbook(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Maxima")
    for r, row in enumerate(
        [["year", "1h", "24h"], [2001, 20.5, 61], [2002, "", 70.2], [2003, 31, 88.4]]
    ):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    book.save(tmp_path / "maxima.xls")
    np.testing.assert_allclose(read_gauge(tmp_path / "maxima.xls").depth_mm, DEPTHS)


@pytest.mark.parametrize(
    ("content", "hints"),
    [
        ("year,A 24h,B 24h\n2001,52,61", {"column": "B"}),
        ("station,year,24h\nA,2001,52\nB,2001,61", {"station": "B"}),
        ("year,A,B\n2001,52,61", {"column": "B", "duration_h": 24}),
        (
            "year;24h (0.1mm)\n2001;61,0",
            {"unit": "mm", "decimal": ",", "separator": ";", "header_line": 1},
        ),
    ],
)
def test_a_hint_settles_what_the_table_leaves_open(saved, content, hints):
    assert read_gauge(saved(content), **hints).depth_mm.tolist() == [[61]]


def test_999_tenths_are_rain_and_999_mm_are_not(saved):
    maxima = read_gauge(saved("year,12h,24h (0.1mm)\n2001,999,999"))
    np.testing.assert_allclose(maxima.depth_mm, [[np.nan, 99.9]])


def test_a_column_that_might_be_a_coefficient_is_not_dropped_silently(saved, warned):
    assert read_classes(saved("code,c_factor,practice\n1,0.2,0.5")) == {"usle_c": {1: 0.2}}
    assert "practice" in warned[0].message


def test_zeros_and_calendar_days_are_not_taken_on_trust(saved, warned):
    maxima = read_gauge(saved("year,1giorno\n2001,0\n2002,50"))
    assert maxima.sample(0).tolist() == [50]
    assert codes(warned) == {"rain-zero-maximum", "rain-fixed-steps"}


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("", "no rain table"),
        ("year,24h\n2001,2.1\n2002,3.4", "names no unit.*unusual in mm"),
        ("year,max\n2001,52", "Give duration_h"),
        ("year,A 24h,B 24h\n2001,52,61", "picks one station"),
        ("year,duration,depth\n2001,60,21", "durations have no unit"),
        (b"\x00\x01\x02\xff" * 99, "not a text file"),
        (CLEAN + "2004,2O,80", "line 5, column '1h': '2O' is not a number"),
        (CLEAN + "2004,-5,80", "not a possible rain"),
        (CLEAN + "2004,3100,8000", "not a possible rain"),
        (CLEAN + "2oo4,20,80", "line 5: '2oo4' is not a year"),
        (CLEAN + "2003,20,80", "2003 appears again"),
        (CLEAN + "2004,20,5,80,1", "line 5 has 5 values"),
        (CLEAN + '2004,20,"1,080"', "decimal mark or a thousands separator"),
        ("station,year,24h\nMedicina,2001,50\nMedicina,2002*,140", "is not a year"),
        ("year 1h 24h\n2001 20 60\n2002    70", "mark a missing value"),
        ("year,1h,60min\n2001,20,20", "both for 1 h"),
        ("year,intensity 3h\n2001,20", "Give the unit"),
    ],
)
def test_doubtful_maxima_are_refused_by_line_and_value(saved, content, said):
    with pytest.raises(InputError, match=r"table\.csv: .*" + said):
        read_gauge(saved(content))


def test_classes_in_any_column_order(saved):
    classes = read_classes(saved("Nome;USLE C;Code;Runoff coefficient\nA;0,002;-3,0;35%\nB;0;10;"))
    assert classes["usle_c"] == {-3: 0.002, 10: 0}
    assert classes["runoff_coefficient"] == pytest.approx({-3: 0.35, 10: np.nan}, nan_ok=True)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("code,usle_c\n1,0.2\n1,0.3", "line 3: code 1 is also on line 2"),
        ("code,usle_c,curve_number\n1,70,0.2", "line 2: usle_c is 70"),
        ("code,curve_number\n1,0.2", "curve numbers run to 100"),
        ("code,usle_c\nforest,0.2", "the code is 'forest'"),
        ("code,usle_c,runoff_coeficient\n1,0.2,0.3", "Did you mean 'runoff_coefficient'"),
        ("code,runoff_coefficient,C\n1,0.4,0.2", "could be either"),
        ("class,usle_c\n1,0.2", "needs a column named code"),
    ],
)
def test_doubtful_classes_are_refused(saved, content, said):
    with pytest.raises(InputError, match=said):
        read_classes(saved(content))
