"""A table's codes, flags and messages, put into words."""

from collections.abc import Mapping

import pandas as pd

from catchkit.report.chapters.subject import FLOOD_ENVELOPES, PEAKS, RATIOS, TIMES
from catchkit.report.wording import Words
from catchkit.report.wording.messages import translate
from catchkit.report.wording.names import code_name, unit_name
from catchkit.report.wording.terms import hydrograph_names, short_title

_MESSAGES = {"message", "read_as", "remedy"}
_CODES = {
    *("side", "severity", "distribution", "fit", "kind", "material", "status", "shape", "control"),
    *("flow_rule", "size_rule", "slope_rule", "item", "unit", "inlet"),
}
_METHODS = {"peak_flows": PEAKS, "envelopes": FLOOD_ENVELOPES, "delivery_ratios": RATIOS}


def in_words(words: Words, rows: pd.DataFrame, table: str = "") -> pd.DataFrame:
    """Return a table without its geometry, and with its codes and messages put into words."""
    worded = pd.DataFrame(rows.drop(columns="geometry", errors="ignore"))
    for column in worded:
        values = worded[column]
        if pd.api.types.infer_dtype(values) == "boolean":
            worded[column] = values.map({True: words("yes"), False: words("no")})
        elif not pd.api.types.is_numeric_dtype(values) and (
            names := _value_names(words, table, column, values)
        ):
            worded[column] = values.map(names).fillna(values)
    return worded


def _value_names(words: Words, table: str, column: str, values: pd.Series) -> Mapping[str, str]:
    if column in _CODES:
        return {code: code_name(words, code) for code in values.dropna().unique()}
    if (table, column) == ("units", "id"):
        return {unit_id: unit_name(words, unit_id) for unit_id in values}
    if column == "slope_class":
        return {span: words.decimals(span).replace("over", words("over")) for span in set(values)}
    if column in _MESSAGES:
        return {text: translate(text, words.language) for text in values.dropna().unique()}
    if column == "method" and table.startswith("hydrograph"):
        return hydrograph_names(words)
    if column == "flood_method":
        peaks = {name: short_title(words, method) for name, method in PEAKS.items()}
        return peaks | {code: code_name(words, code) for code in ("hydrograph", "given")}
    if column in ("method", "concentration_method"):
        return {name: short_title(words, m) for name, m in _METHODS.get(table, TIMES).items()}
    return {"baseline": words("baseline")} if column == "scenario" else {}
