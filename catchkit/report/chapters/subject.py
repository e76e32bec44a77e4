"""A result as the chapters see it: the basins that a page has room for, each with its own rows."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from catchkit import erosion
from catchkit.core.method import Method, declaration
from catchkit.erosion.delivery import DELIVERY_METHODS
from catchkit.rain.areal import AREAL_REDUCTIONS
from catchkit.report.document import Blocks, Paragraph
from catchkit.report.wording import Words
from catchkit.runoff.comparison import CONCENTRATION_METHODS
from catchkit.runoff.concentration import COVER_FACTORS, PERMEABILITY_FACTORS
from catchkit.runoff.design_peaks import PEAK_METHODS
from catchkit.runoff.envelopes import ENVELOPES
from catchkit.study.model import Study
from catchkit.study.result import Result
from catchkit.study.steps.hydrographs import Hydrograph

TIMES = {name: declaration(formula) for name, formula in CONCENTRATION_METHODS.items()}
PEAKS = {name: declaration(formula) for name, formula in PEAK_METHODS.items()}
FLOOD_ENVELOPES = {name: declaration(formula) for name, formula in ENVELOPES.items()}
REDUCTIONS = {name: declaration(formula) for name, formula in AREAL_REDUCTIONS.items()}
RATIOS = {name: declaration(formula) for name, formula in DELIVERY_METHODS.items()} | {
    "sedd": declaration(erosion.sedd_delivery),
    "connectivity": declaration(erosion.connectivity_delivery),
}


@dataclass(frozen=True, eq=False)
class Basin:
    """``figures`` is its row of ``result.basins``."""

    result: Result
    figures: Any

    @property
    def name(self) -> str:
        return str(self.figures.name)

    def rows(self, table: pd.DataFrame) -> pd.DataFrame:
        return table[table.basin == self.name]

    @cached_property
    def hydrographs(self) -> list[Hydrograph]:
        return [flood for flood in self.result.hydrographs if flood.basin == self.name]

    @cached_property
    def quantities(self) -> dict[str, Any]:
        """What is known of it, named like the formulas' arguments."""
        own, runoff = self.figures, self.result.study.runoff
        known = {
            **(runoff.tr55.model_dump() if runoff.tr55 else {}),
            **runoff.model_dump(include={"velocity_ms", "storage_m3_ha", "alpha"}),
            **own._asdict(),
            "length_km": own.longest_flow_path_km,
            "drop_m": own.path_drop_m,
            "slope": own.path_slope,
            "land_slope": own.mean_slope,
            "mean_height_m": own.mean_elevation_m - own.outlet_elevation_m,
            "cover_factor": COVER_FACTORS.get(runoff.cover or ""),
            "permeability_factor": PERMEABILITY_FACTORS.get(runoff.permeability or ""),
        }
        return {name: value for name, value in known.items() if value is not None}


@dataclass(frozen=True, eq=False)
class Subject:
    """``methods`` gathers, chapter by chapter, the formulas that the last one states."""

    result: Result
    methods: dict[str, list[Method]] = field(default_factory=dict)

    @property
    def study(self) -> Study:
        return self.result.study

    @cached_property
    def listed(self) -> pd.DataFrame:
        """The basins in the tables."""
        return largest(self.result.basins, "area_km2", self.study.report.listed_rows)

    @cached_property
    def detailed(self) -> list[Basin]:
        """The basins that have sections of their own."""
        chosen = largest(self.result.basins, "area_km2", self.study.report.detailed_basins)
        return [Basin(self.result, row) for row in chosen.itertuples()]

    def cite(self, topic: str, *methods: Method) -> None:
        for method in methods:
            if all(method is not known for cited in self.methods.values() for known in cited):
                self.methods.setdefault(topic, []).append(method)


def largest(table: pd.DataFrame, column: str, count: int) -> pd.DataFrame:
    """Return so many rows, those largest in a column, in the table's own order."""
    if len(table) <= count:
        return table
    return table[table[column].rank(method="first", ascending=False, na_option="bottom") <= count]


def remainder(words: Words, shown: int, total: int) -> Blocks:
    if shown < total:
        text = words(
            "These are the {shown} largest of {total}. All are in tables.xlsx and results.json.",
            shown=shown,
            total=total,
        )
        yield Paragraph(text, "note")
