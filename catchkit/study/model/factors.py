"""The forms that a USLE factor can take in a study file."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import PlainValidator, ValidationInfo

from catchkit import erosion
from catchkit.core.errors import suggest
from catchkit.core.method import Method, declaration
from catchkit.study.model.base import beside_study

_FORMULAS: dict[str, tuple[Callable[..., Any], ...]] = {
    "r": (
        erosion.wischmeier_r,
        erosion.matarrese_r,
        erosion.renard_freimund_r,
        erosion.renard_freimund_monthly_r,
        erosion.arnoldus_r,
    ),
    "k": (erosion.nomograph_k, erosion.epic_k, erosion.particle_size_k, erosion.texture_k),
    "c": (erosion.ndvi_c, erosion.crop_stages_c, erosion.arable_c, erosion.corine_vegetation_c),
    "p": (),
}
# What a formula takes from [rain] where the study does not give it.
FROM_RAIN = ("depth_1h_mm", "depth_6h_mm", "depth_24h_mm", "annual_mm", "monthly_mm", "erosivity")
LISTS = ("monthly_mm", "ratios", "erosivity")


@dataclass(frozen=True)
class Map:
    """A raster, or a field of a polygon layer."""

    file: Path
    field: str
    layer: str | None = None

    def __str__(self) -> str:
        return self.file.name


@dataclass(frozen=True)
class Formula:
    """A declared method, with a number, word, map or list of them for each argument."""

    method: Method
    arguments: dict[str, Any]

    def __str__(self) -> str:
        return f"by the formula '{self.method.title}'"

    @property
    def lacking(self) -> list[str]:
        parameters = self.method.signature.parameters.items()
        return [
            name for name, p in parameters if p.default is p.empty and name not in self.arguments
        ]


Factor = float | Map | Formula | str  # the one word is "gauge"


def factor(name: str) -> PlainValidator:
    methods = {f.__name__.removesuffix(f"_{name}"): declaration(f) for f in _FORMULAS[name]}

    def validate(value: Any, info: ValidationInfo) -> Factor:
        if name == "r" and value == "gauge":
            return "gauge"
        if not (isinstance(value, dict) and "method" in value and methods):
            return _source(name, value, info)
        if (chosen := str(value["method"]).removesuffix(f"_{name}")) not in methods:
            raise ValueError(f"method is '{chosen}'. {suggest(chosen, methods)}")
        parameters = methods[chosen].signature.parameters
        arguments: dict[str, Any] = {}
        for key, given in ((key, given) for key, given in value.items() if key != "method"):
            if key not in parameters:
                raise ValueError(f"{chosen} has no input '{key}'. {suggest(key, parameters)}")
            if isinstance(given, list) != (key in LISTS):
                raise ValueError(f"{key} must {'' if key in LISTS else 'not '}be a list.")
            if parameters[key].annotation in (str, bool) and isinstance(
                given, parameters[key].annotation
            ):
                arguments[key] = given
            else:
                arguments[key] = (
                    [_source(key, item, info) for item in given]
                    if key in LISTS
                    else _source(key, given, info)
                )
        formula = Formula(methods[chosen], arguments)
        if missing := [key for key in formula.lacking if key not in FROM_RAIN]:
            raise ValueError(f"{chosen} needs {', '.join(missing)}.")
        return formula

    return PlainValidator(validate)


def _source(name: str, value: Any, info: ValidationInfo) -> float | Map:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, str | Path):
        return Map(beside_study(value, info), name)
    if isinstance(value, dict) and "file" in value and set(value) <= {"file", "field", "layer"}:
        return Map(
            beside_study(value["file"], info), str(value.get("field", name)), value.get("layer")
        )
    raise ValueError('Give a number, a file in quotes, or { file = "...", field = "..." }.')
