"""The HTML page: what its template needs, taken from a result."""

import base64
import io
import warnings
import zlib
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageOps

from catchkit import erosion, hydraulics
from catchkit.core.formatting import figure, fixed
from catchkit.core.method import declaration
from catchkit.core.version import __version__
from catchkit.erosion.delivery import DELIVERY_METHODS
from catchkit.rain.areal import AREAL_REDUCTIONS
from catchkit.report import charts, maps
from catchkit.runoff.comparison import CONCENTRATION_METHODS
from catchkit.runoff.design_peaks import PEAK_METHODS
from catchkit.runoff.envelopes import ENVELOPES
from catchkit.study.result import Result
from catchkit.study.steps.drainage import channel_rules
from catchkit.study.steps.hydrographs import Hydrograph

DETAILED_BASINS = 12
LISTED_REACHES = 1000
LISTED_UNITS = 10

_STYLE: Any = {"font.size": 9, "axes.titlesize": 10, "text.usetex": False}
_TIMES = {name: declaration(formula) for name, formula in CONCENTRATION_METHODS.items()}
_PEAKS = {name: declaration(formula) for name, formula in PEAK_METHODS.items()}
_ENVELOPES = {name: declaration(formula) for name, formula in ENVELOPES.items()}
_REDUCTIONS = {name: declaration(formula) for name, formula in AREAL_REDUCTIONS.items()}
_HYDROGRAPHS = {
    "scs": "SCS",
    "nash": "Nash cascade",
    "linear_reservoir": "Linear reservoir",
    "time_area": "Time-area",
    "routed": "Routed sub-basins",
}
_RATIOS = {name: declaration(formula) for name, formula in DELIVERY_METHODS.items()} | {
    "sedd": declaration(erosion.sedd_delivery),
    "connectivity": declaration(erosion.connectivity_delivery),
}
_LS: dict[str, Any] = {
    "desmet-govers": erosion.desmet_govers_ls,
    "moore-burch": erosion.moore_burch_ls,
    "moore-burch-point": erosion.moore_burch_point_ls,
    "invest": erosion.invest_ls,
}


@dataclass(frozen=True)
class _Basin:
    """One basin's rows of each table."""

    figures: Any
    outlet: Any
    times: pd.DataFrame
    peaks: pd.DataFrame
    ratios: pd.DataFrame
    envelopes: pd.DataFrame
    hydrographs: list[Hydrograph]


def render_report(result: Result) -> str:
    """Return the report as one page that needs no other file and no network."""
    environment = Environment(
        loader=PackageLoader("catchkit.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(figure=figure, fixed=fixed, png=_png, short="{:g}".format)
    study, basins = result.study, _basins(result)
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        # A name in a script that the font lacks is still whole in the tables.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        return environment.get_template("report.html").render(
            result=result,
            study=study,
            version=__version__,
            basins=basins,
            detailed=basins[:DETAILED_BASINS],
            reaches=list(result.reaches.iloc[-LISTED_REACHES:].itertuples()),
            rules=study.drainage and channel_rules(study.drainage),
            soil=result.erosion,
            listed_units=LISTED_UNITS,
            time_methods=_TIMES,
            peak_methods=_PEAKS,
            reductions=_REDUCTIONS,
            hydrograph_labels=_HYDROGRAPHS,
            ratio_methods=_RATIOS,
            used={
                "ls": declaration(_LS[study.erosion.ls if study.erosion else "desmet-govers"]),
                "uniform_ls": declaration(erosion.foster_meyer_onstad_ls),
                "musle": declaration(erosion.musle),
                "steepness": declaration(
                    erosion.nearing_steepness
                    if study.erosion and study.erosion.steepness == "nearing"
                    else erosion.mccool_steepness
                ),
                "exponent": declaration(erosion.mccool_exponent),
                "usle": declaration(erosion.usle),
                "flow": declaration(hydraulics.channel_flow),
                "freeboard": declaration(hydraulics.freeboard),
            },
            charts=charts,
            maps=maps,
        )


def _basins(result: Result) -> list[_Basin]:
    def by_basin(table: pd.DataFrame, methods: dict[str, Any]) -> Any:
        labels = {
            name: method.title.removesuffix(" peak flow").removesuffix(" flood envelope")
            for name, method in methods.items()
        }
        table = table.assign(label=table.method.map(labels))
        groups = dict(list(table.groupby("basin")))
        return (groups.get(name, table.iloc[:0]) for name in result.basins["name"])

    floods = defaultdict(list)
    for flood in result.hydrographs:
        floods[flood.basin].append(flood)
    parts = zip(
        result.basins.itertuples(),
        result.outlets.itertuples(),
        by_basin(result.concentration_times, _TIMES),
        by_basin(result.peak_flows, _PEAKS),
        by_basin(result.delivery_ratios, _RATIOS),
        by_basin(result.envelopes, _ENVELOPES),
        (floods[name] for name in result.basins["name"]),
        strict=True,
    )
    return [_Basin(*part) for part in parts]


def _png(drawing: Figure) -> str:
    """Draw once and trim the margins: savefig's own trimming draws everything twice."""
    drawing.set_dpi(170)
    canvas = FigureCanvasAgg(drawing)
    canvas.draw()  # type: ignore[no-untyped-call]
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]
    trimmed = ImageOps.expand(picture.crop(ImageOps.invert(picture).getbbox()), 16, "white")
    image = io.BytesIO()
    trimmed.save(image, "png", compress_type=zlib.Z_RLE)
    return "data:image/png;base64," + base64.b64encode(image.getvalue()).decode()
