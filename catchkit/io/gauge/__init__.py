"""One reader for what a gauge's file may hold."""

import re
from typing import Any

from catchkit.core.errors import InputError
from catchkit.io.gauge.hints import Hints
from catchkit.io.sources import AnyPath, reading, record_source
from catchkit.io.table import readings
from catchkit.rain import AnnualMaxima, DepthTable, RainCurve, RainSeries

Gauge = AnnualMaxima | RainSeries | DepthTable | tuple[RainCurve, ...]


def read_gauge(path: AnyPath, **hints: Any) -> Gauge:
    """Read annual maxima, a time series, a table of design depths, or published curves.

    The hints override what is guessed; they are the reading keys of a study's [rain] section.
    """
    from catchkit.io.gauge import ghcn, locate, maxima, months, published, series

    stated = Hints(**hints)
    with reading(path) as file:
        found = [months.as_series(one) for one in readings(file, stated)]
        is_table = stated.kind in (None, "maxima")
        result: tuple[Gauge, str] | None = None
        if found and found[0].text and re.match(ghcn.LINE, found[0].text.start):
            result = ghcn.read(found[0].text.whole)
        elif stated.kind != "maxima" and (dated := locate.find_series(found, stated)):
            result = series.read(dated, stated)
        elif is_table:
            result = maxima.read(found, stated) or published.read(found, stated)
        if result is None:
            raise InputError(
                "no rain table was found in it. It needs a date and a depth on each row, or a year "
                "column and a column for each duration, such as: year, 15min, 1h, 24h."
            )
    record_source(file, result[1])
    return result[0]
