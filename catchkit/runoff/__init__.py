"""Times of concentration and peak flows."""

from catchkit.runoff.comparison import ConcentrationTimes, compare_concentration_times
from catchkit.runoff.concentration import (
    aronica_paltrinieri,
    ayres,
    bransby_williams,
    giandotti,
    kirpich,
    pasini,
    pezzoli,
    puglisi,
    scs,
    temez,
    tournon,
    tr55,
    ventura,
    viparelli,
)
from catchkit.runoff.design_peaks import Peak, compare_peaks
from catchkit.runoff.peaks import (
    giandotti_peak,
    mangano_udometric,
    rational_peak,
    turazza_udometric,
)
from catchkit.runoff.reservoir import (
    linear_reservoir_critical_duration,
    linear_reservoir_peak,
    reservoir_critical_duration,
    reservoir_critical_rain,
    reservoir_udometric,
    sewer_udometric,
    supino_udometric,
)

__all__ = [
    "ConcentrationTimes",
    "Peak",
    "aronica_paltrinieri",
    "ayres",
    "bransby_williams",
    "compare_concentration_times",
    "compare_peaks",
    "giandotti",
    "giandotti_peak",
    "kirpich",
    "linear_reservoir_critical_duration",
    "linear_reservoir_peak",
    "mangano_udometric",
    "pasini",
    "pezzoli",
    "puglisi",
    "rational_peak",
    "reservoir_critical_duration",
    "reservoir_critical_rain",
    "reservoir_udometric",
    "scs",
    "sewer_udometric",
    "supino_udometric",
    "temez",
    "tournon",
    "tr55",
    "turazza_udometric",
    "ventura",
    "viparelli",
]
