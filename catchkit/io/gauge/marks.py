"""Words and numbers that stand in a series for a trace of rain, or for no reading."""

import re

import numpy as np
from numpy.typing import NDArray

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats
from catchkit.core.warnings import warn_about
from catchkit.io.gauge import headers
from catchkit.io.gauge.locate import Dated
from catchkit.io.gauge.maxima import SENTINEL

_TRACES = ("t", "tr", "trace", "ip")  # ip is AEMET's "inapreciable"
_USGS_OUTAGES = ("eqp", "ice", "mnt", "dis", "ssn", "fld", "tst")
WORDS = dict.fromkeys(_TRACES, 0.0) | dict.fromkeys(_USGS_OUTAGES, np.nan)

_MINUS_ONE_IS_DRY = re.compile(
    r"(?<![\w.])-1\b[^\d,;)]{0,16}(?:(?:<|less than|under) ?0[.,]\d+ ?mm|trace|no (?:rain|precip))",
    re.I,
)


def minus_one_is_dry(dated: Dated, index: int, values: Floats) -> bool:
    """KNMI says so in its legend. The Finnish institute does not, and is known by its header."""
    name = dated.names[index]
    legend = headers.legend_of(name, dated.preamble) or dated.preamble
    is_finnish = name.startswith("Precipitation amount") and "Time zone" in dated.names
    if is_finnish or _MINUS_ONE_IS_DRY.search(f"{dated.captions[index]} {legend}"):
        return True
    if np.sum(values == -1) > max(np.sum(values == 0), 0.25 * values.size, 10):
        raise InputError(
            "it holds -1 more often than 0, so -1 may mean dry. Replace it with 0 if it does, "
            "or give missing = [-1]."
        )
    return False


def certain(distinct: Floats) -> NDArray[np.bool_]:
    """Find the marks that stand far from all readings. A counter may pass 999 on its way."""
    is_mark = _nines(distinct)
    readings = distinct[~is_mark]
    for i in np.flatnonzero(is_mark & (distinct > 0)):
        is_mark[i] = not (np.abs(readings / distinct[i] - 1) < 0.05).any()
    return is_mark


def without_nines(values: Floats, unit: str) -> Floats:
    """Return the values of single steps less the marks that lie among real readings."""
    high = np.unique(values[values >= 99])
    found = high[_nines(high) | (unit == "in") & np.isin(high, (99, 99.9))]
    warn_about(
        "rain-impossible-value",
        "value",
        [f"{value:g}" for value in found],
        "The gauge file's {} looks like a mark for no reading, and is taken as missing. "
        "If it is rain, change its last digit.",
    )
    return np.where(np.isin(values, found), np.nan, values) if found.size else values


def _nines(distinct: Floats) -> NDArray[np.bool_]:
    found = np.asarray(distinct == 99.99)
    for i in np.flatnonzero((distinct < 0) | (distinct >= 999)):
        found[i] = bool(SENTINEL.fullmatch(f"{distinct[i]:.12g}"))
    return found
