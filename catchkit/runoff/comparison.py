"""Every time of concentration side by side, and the choice of one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catchkit.core.errors import InputError, suggest
from catchkit.core.estimates import Estimate, estimate
from catchkit.core.quantities import Floats
from catchkit.runoff import concentration as tc

CONCENTRATION_METHODS = {
    formula.__name__: formula
    for formula in (
        tc.giandotti,
        tc.aronica_paltrinieri,
        tc.kirpich,
        tc.pezzoli,
        tc.ventura,
        tc.pasini,
        tc.puglisi,
        tc.viparelli,
        tc.tournon,
        tc.scs,
        tc.temez,
        tc.bransby_williams,
        tc.tr55,
        tc.ayres,
    )
}


@dataclass(frozen=True, eq=False)
class ConcentrationTimes:
    """Each method's hours for some catchments. Where none is adopted, its name is empty."""

    estimates: dict[str, Estimate]
    adopted_h: Floats
    adopted_method: NDArray[np.str_]


def compare_concentration_times(
    quantities: Mapping[str, Any], adopt: str = "auto"
) -> ConcentrationTimes:
    """Apply every formula to quantities that are named like the formulas' arguments.

    "auto" adopts, for each catchment, the median of the formulas that are not outside their
    range; of two middle ones the shorter, which gives the larger flow. Ayres' lower limit takes
    no part in that.
    """
    if adopt != "auto" and adopt not in CONCENTRATION_METHODS:
        remedy = suggest(adopt, ["auto", *CONCENTRATION_METHODS])
        raise InputError(f"concentration is '{adopt}'. {remedy}")
    estimates = {name: estimate(f, quantities) for name, f in CONCENTRATION_METHODS.items()}
    if adopt == "auto":
        candidates = {
            name: np.where(found.outside_range, np.nan, found.values)
            for name, found in estimates.items()
            if name != "ayres"
        }
    else:
        candidates = {adopt: estimates[adopt].values}
    hours = np.array(list(candidates.values()))
    known, cases = np.isfinite(hours).sum(axis=0), np.arange(hours.shape[1])
    middle = np.argsort(hours, axis=0, kind="stable")[np.maximum(known - 1, 0) // 2, cases]
    names = np.where(known > 0, np.array(list(candidates))[middle], "")
    return ConcentrationTimes(estimates, hours[middle, cases], names)
