"""Rival methods applied to the same cases, so that their disagreement can be shown."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from catchkit.core.method import Method, declaration
from catchkit.core.quantities import Floats, Mask, Values


@dataclass(frozen=True)
class Estimate:
    """One method's value for each case; NaN where the case is impossible for it.

    ``lacking`` names the arguments that were not supplied at all.
    """

    method: Method
    values: Floats
    outside_range: Mask
    lacking: tuple[str, ...]


def estimate(function: Callable[..., Values], quantities: Mapping[str, Any]) -> Estimate:
    """Apply a declared method, which picks its arguments from the quantities by name.

    A case that the method cannot serve raises nothing, and a value out of range is flagged
    without a warning: the caller knows the cases by name and words one warning for all.
    """
    method = declaration(function)
    shape = np.broadcast_shapes((1,), *(np.shape(value) for value in quantities.values()))
    values, outside = np.full(shape, np.nan), np.zeros(shape, dtype=bool)
    parameters = method.signature.parameters
    arguments = {name: quantities.get(name, p.default) for name, p in parameters.items()}
    lacking = tuple(name for name, p in parameters.items() if arguments[name] is p.empty)
    if lacking:
        return Estimate(method, values, outside, lacking)

    possible = np.ones(shape, dtype=bool)
    for name, domain in method.domains.items():
        arguments[name] = np.broadcast_to(np.asarray(arguments[name], dtype=np.float64), shape)
        possible &= domain.holds(arguments[name])
    for flags in method.outside_range(arguments).values():
        outside |= flags & possible
    with np.errstate(all="ignore"):
        usable = arguments | {name: arguments[name][possible] for name in method.domains}
        values[possible] = method.formula(**usable)
    values[np.isinf(values)] = np.nan
    return Estimate(method, values, outside, ())
