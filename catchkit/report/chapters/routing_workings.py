"""The equations by which floods pass down channels and through ponds."""

from dataclasses import replace
from typing import Any

import numpy as np

from catchkit import runoff
from catchkit.core.method import declaration
from catchkit.core.quantities import GRAVITY_MS2
from catchkit.report.document import Blocks, Formula, Table
from catchkit.report.formulas.working import Term, calculation, stated, statement
from catchkit.report.wording import Words
from catchkit.study.model import Pond, Routing
from catchkit.study.ponds import ORIFICE, WEIR, orifice_flow


def wave(words: Words, routing: Routing) -> Formula:
    if routing.method == "kinematic":
        return stated(words, declaration(runoff.kinematic_travel_time))
    channel = {
        "c": words("celerity") + " [m/s]",
        "D": words("diffusivity") + " [m²/s]",
        "Q": words("two thirds of the peak inflow") + " [m³/s]",
        "A": words("its flow area") + " [m²]",
        "b": words("its surface width") + " [m]",
        "m": words("exponent of the rating curve"),
        "S": words("slope"),
    }
    parameters = "c = m Q / A, D = Q / (2 b S)"
    if routing.method == "diffusion":
        equation = f"u = x / sqrt(4 pi D t^3) exp(-(x - c t)^2 / (4 D t)), {parameters}"
        own = {
            "u": words("share of an instant's inflow that leaves each second, t seconds later"),
            "x": words("length of the reach") + " [m]",
        }
        return statement(words, words("Diffusion wave"), "Hayami (1951)", equation, own | channel)
    equation = (
        "O2 = ((C + R - 1) I2 + (1 + C - R) I1 + (1 - C + R) O1) / (1 + C + R), "
        f"C = c dt / dx, R = 2 D / (c dx), {parameters}"
    )
    own = _ends(words) | {"dx": words("length of a part of the reach") + " [m]"}
    return statement(words, "Muskingum-Cunge", "Cunge (1969)", equation, own | channel)


def level_pool(words: Words) -> Formula:
    equation = "W2 = W1 + (I1 + I2 - O1 - O2) dt / 2"
    symbols = {"W": words("volume in the pond") + " [m³]"} | _ends(words)
    formula = statement(words, words("Level-pool routing"), "Puls (1928)", equation, symbols)
    return replace(formula, notes=words("Storage and outflow both follow from the stage."))


def outflow(words: Words, pond: Pond, worst: Any) -> Blocks:
    """List a pond's table, and work its outflow at the highest stage; ``worst`` is its row."""
    columns = {
        words("Stage, m"): map(words.short, pond.stage_m),
        words("Storage, m³"): map(words.short, pond.volume_m3),
    }
    if pond.outflow_m3s:
        columns[words("Outflow, m³/s")] = map(words.short, pond.outflow_m3s)
    yield Table(words("The pond at {name}.", name=pond.outlet), columns, text=())
    if pond.outflow_m3s:
        return
    bed_m, stage_m, parts, terms = pond.stage_m[0], worst.max_stage_m, [], {}
    flow_m3s = 0.0
    if width_m := pond.weir_width_m:
        head_m = max(stage_m - (bed_m if pond.weir_crest_m is None else pond.weir_crest_m), 0)
        parts.append(f"{WEIR} b H^1.5")
        terms["b"] = Term(width_m, words("width of the weir"), "m")
        terms["H"] = Term(head_m, words("head over the sill"), "m")
        flow_m3s += WEIR * width_m * head_m**1.5
    if diameter_m := pond.orifice_diameter_m:
        drowned = stage_m - bed_m >= diameter_m
        jet = "sqrt(2 g (h - d / 2))" if drowned else "(h / d)^1.5 sqrt(g d)"
        parts.append(f"{ORIFICE} (pi d^2 / 4) {jet}")
        terms["d"] = Term(diameter_m, words("diameter of the orifice"), "m")
        terms["h"] = Term(stage_m - bed_m, words("water depth"), "m")
        terms["g"] = Term(GRAVITY_MS2, words("gravity"), "m/s2")
        flow_m3s += float(orifice_flow(diameter_m, np.array(stage_m - bed_m)))
    title = words("Outflow at the highest stage, for {T} years", T=float(worst.return_period_yr))
    formula = calculation(
        words, title, f"O = {' + '.join(parts)}", Term(flow_m3s, "", "m3/s"), terms
    )
    yield replace(formula, notes=words("The rest passes over the top.") * bool(worst.overtopped))


def _ends(words: Words) -> dict[str, str]:
    return {
        "I": words("inflow at the start (1) and the end (2) of a step") + " [m³/s]",
        "O": words("outflow") + " [m³/s]",
        "dt": words("time step") + " [s]",
    }
