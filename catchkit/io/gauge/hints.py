"""What a user may state about a gauge file."""

from dataclasses import dataclass

from catchkit.core.errors import InputError, suggest
from catchkit.io.gauge.headers import RAIN_UNITS
from catchkit.io.table import Layout

KINDS = ("maxima", "continuous", "wet-steps", "tips", "counter")
DATE_ORDERS = ("dmy", "mdy", "ymd")


@dataclass(frozen=True)
class Hints(Layout):
    kind: str | None = None
    column: str | int | None = None
    station: str | None = None
    unit: str | None = None
    tip_mm: float | None = None
    duration_h: float | None = None
    date_order: str | None = None
    timezone: str | None = None
    step_min: int | None = None
    missing: tuple[float, ...] | list[float] = ()

    def __post_init__(self) -> None:
        for name, choices in (("kind", KINDS), ("unit", RAIN_UNITS), ("date_order", DATE_ORDERS)):
            if (value := getattr(self, name)) is not None and value not in choices:
                raise InputError(f"{name} is '{value}'. {suggest(value, choices)}")
