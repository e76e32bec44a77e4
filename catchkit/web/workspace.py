"""The study behind the page: loaded once, read again when its files change, and saved."""

import secrets
import tomllib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from threading import RLock

from catchkit import terrain
from catchkit.core.errors import InputError, Problems
from catchkit.core.warnings import CatchkitWarning, collect_warnings
from catchkit.io.sources import collect_sources, reading
from catchkit.study import model
from catchkit.study.gauges import Station, read_stations
from catchkit.study.inputs import Inputs, read_inputs
from catchkit.study.load import MAX_BYTES, load_study, validate_study
from catchkit.study.points import Point, outlet_name, read_outlets
from catchkit.study.steps.floods import Floods
from catchkit.web.catchments import Catchments
from catchkit.web.edits import Edits, apply_edits, replace_file, text_of
from catchkit.web.tiles import Tiles

Stamps = dict[Path, tuple[int, int] | None]


@dataclass(frozen=True, eq=False)
class Site:
    """All that takes long to load, and that no edit on the page changes."""

    essence: model.Study
    stamps: Stamps
    inputs: Inputs
    catchments: Catchments
    tiles: Tiles
    doubts: list[CatchkitWarning]
    stations: dict[tuple[float, ...], list[Station]]  # by rain.return_periods
    version: str = field(default_factory=lambda: secrets.token_hex(6))

    def stations_of(self, study: model.Study) -> list[Station]:
        if (key := _listed_periods(study)) not in self.stations:
            self.stations[key] = read_stations(study)
        return self.stations[key]


@dataclass(frozen=True)
class Place:
    """One of the study's outlets: where a run would snap it, or why it could not."""

    name: str
    file: Path | None
    cell: int | None = None
    problem: str | None = None


@dataclass(frozen=True, eq=False)
class Draft:
    """The study as it would be saved. Everything on the page is worked out from this."""

    saved: bytes
    edits: Edits
    edited: bytes
    study: model.Study
    settings: model.Terrain
    site: Site
    stations: list[Station]
    places: list[Place]
    stamps: Stamps

    @property
    def periods(self) -> list[float]:
        return _periods(self.stations)

    def floods(self, name: str, cell: int, period: float | None) -> Floods:
        """Leave out the other return periods, which take as long again each."""
        stations = self.stations
        if period in self.periods:
            analyses = (replace(s.analysis, return_periods=(period,)) for s in stations)
            stations = [replace(s, analysis=a) for s, a in zip(stations, analyses, strict=True)]
        inputs = replace(self.site.inputs, stations=stations)
        others = [place.cell for place in self.places if place.cell is not None]
        return self.site.catchments.floods(self.study, inputs, name, cell, others)


class Workspace:
    """A study file. Hold ``lock`` while using a draft: its sweeps are filled in on demand."""

    def __init__(self, path: Path) -> None:
        self.path, self.lock, self.language = path, RLock(), "en"
        self.site: Site | None = None
        self._last: Draft | None = None
        draft = self.draft(Edits())
        # The first outlet pays for the sweeps and the kernels, so that no click has to.
        cell = terrain.largest_outlet(draft.site.catchments.tree).cell
        with collect_warnings():
            draft.floods("", cell, max(draft.periods, default=None))
        draft.site.catchments.outline(cell)

    def draft(self, edits: Edits) -> Draft:
        with self.lock, collect_warnings():
            with reading(self.path):
                is_text = self.path.is_file() and self.path.stat().st_size <= MAX_BYTES
                saved = self.path.read_bytes() if is_text else b""  # which load_study refuses
            last = self._last
            if last and (last.saved, last.edits) == (saved, edits) and _hold(last.stamps):
                return last
            self._last = last = None  # which would keep an old DEM in memory beside the new one
            self._last = self._new_draft(saved, edits)
            self.language = self._last.study.language
            return self._last

    def save(self, edits: Edits) -> None:
        """Make the edits to the file as it is now, so that other changes to it are kept."""
        with self.lock:
            draft = self.draft(edits)
            added = {outlet.name for outlet in edits.added}
            Problems(p.problem for p in draft.places if p.problem and p.name in added).raise_any()
            if draft.edited != draft.saved:
                replace_file(self.path, draft.saved, draft.edited)

    def _new_draft(self, saved: bytes, edits: Edits) -> Draft:
        study, settings = self._sound(*load_study(self.path))
        if not (self.site and self.site.essence == _essence(study) and _hold(self.site.stamps)):
            self.site = None
            self.site = _load_site(study, settings)
        site = self.site
        edited = apply_edits(saved, edits, _periods(site.stations_of(study)))
        content = tomllib.loads(text_of(edited))
        study, settings = self._sound(*validate_study(content, self.path.parent))
        places = [
            place
            for number, outlet in enumerate(study.outlets, 1)
            for place in _places(
                outlet, number, study.language, site.catchments, settings.stream_area_ha
            )
        ]
        chosen = {*edits.renamed.values(), *(outlet.name for outlet in edits.added)}
        for name, count in Counter(place.name for place in places).items():
            if count > 1 and name in chosen:
                raise InputError(f"{count} outlets are named '{name}'. Give each its own name.")
        stamps = site.stamps | _stamps(outlet.file for outlet in study.outlets if outlet.file)
        stations = site.stations_of(study)
        return Draft(saved, edits, edited, study, settings, site, stations, places, stamps)

    def _sound(
        self, study: model.Study | None, problems: list[str]
    ) -> tuple[model.Study, model.Terrain]:
        if problems or study is None:
            raise InputError(*problems)
        if study.terrain is None:
            raise InputError(
                f"{self.path} has no DEM, so there is no map to show. Add [terrain], or use "
                "catchkit run."
            )
        return study, study.terrain


def _load_site(study: model.Study, settings: model.Terrain) -> Site:
    """The outlets are left out, so that one that is misplaced can be removed on the page."""
    with collect_warnings() as doubts, collect_sources() as sources:
        inputs = read_inputs(study.model_copy(update={"outlets": [], "scenarios": []}))
        stamps = _stamps(source.path for source in sources)
        catchments = Catchments(settings, inputs)
    tiles = Tiles(catchments.dem, catchments.gradient, catchments.tree)
    stations = {_listed_periods(study): inputs.stations}
    return Site(_essence(study), stamps, inputs, catchments, tiles, doubts, stations)


def _essence(study: model.Study) -> model.Study:
    """Return a study without what can change while its site stays loaded."""
    free = ("name", "notes", "language", "outlets", "ponds", "reservoirs", "farm_ponds", "report")
    return study.model_copy(
        update=dict.fromkeys(free)
        | {
            "terrain": study.terrain and study.terrain.model_copy(update={"stream_area_ha": None}),
            "rain": study.rain and study.rain.model_copy(update={"return_periods": None}),
        }
    )


def _places(
    outlet: model.Outlet, number: int, language: str, catchments: Catchments, stream_area_ha: float
) -> list[Place]:
    def snapped(point: Point) -> int:
        return terrain.snap_outlet(
            catchments.dem,
            catchments.tree,
            point.x,
            point.y,
            snap_m=point.snap_m,
            stream_area_ha=stream_area_ha,
            area_km2=point.area_km2,
        ).cell

    name = outlet.file.name if outlet.file else outlet.name or outlet_name(number, language)
    try:
        points = read_outlets([outlet.model_copy(update={"name": name})], catchments.dem, language)
    except InputError as error:
        return [Place(name, outlet.file, problem=str(error))]
    return [Place(point.name, outlet.file, snapped(point)) for point in points]


def _listed_periods(study: model.Study) -> tuple[float, ...]:
    return tuple((study.rain and study.rain.return_periods) or ())


def _periods(stations: list[Station]) -> list[float]:
    analysis = stations[0].analysis if stations else None
    return list(analysis.return_periods) if analysis and analysis.curves else []


def _stamps(paths: Iterable[Path]) -> Stamps:
    found = {path: path.stat() if path.exists() else None for path in paths}
    return {path: stat and (stat.st_mtime_ns, stat.st_size) for path, stat in found.items()}


def _hold(stamps: Stamps) -> bool:
    return stamps == _stamps(stamps)
