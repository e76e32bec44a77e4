"""The land's surface in words, for the study and for its scenarios."""

from pathlib import Path

from catchkit.report.document import prose
from catchkit.report.wording import Words
from catchkit.study.model import Practice
from catchkit.study.model.factors import Formula


def practice_text(words: Words, practice: Practice) -> str:
    names = {
        "contouring": words("contouring"),
        "strips": words("strips"),
        "terraces": words("terraces"),
    }
    area = practice.area.name + (f" ({practice.layer})" if practice.layer else "")
    if practice.field:
        area += f", {practice.field} = {', '.join(map(str, practice.values))},"
    coefficient, number = practice.runoff_coefficient, practice.curve_number
    return prose(
        words("{area} has {practice}.", area=area, practice=names[practice.practice]),
        practice.spacing_m and words("They are {spacing} m apart.", spacing=practice.spacing_m),
        coefficient and words("Its runoff coefficient is {value}.", value=coefficient),
        number and words("Its curve number is {number}.", number=number),
    ).text


def factor_text(words: Words, name: str, factor: object, system: str = "si") -> str:
    if isinstance(factor, Formula):
        given = (f"{key} = {_argument(words, value)}" for key, value in factor.arguments.items())
        return prose(
            words(
                "{name} is by the formula '{method}'.", name=name, method=words.title(factor.method)
            ),
            factor.arguments and words("The study gives {keys}.", keys="; ".join(given)),
        ).text
    if isinstance(factor, str):
        return words("{name} is that of the gauge record.", name=name)
    value = _argument(words, factor)
    if system != "si":
        return words("{name} is {value}, in {system} units.", name=name, value=value, system=system)
    return words("{name} is {value}.", name=name, value=value)


def table_name(words: Words, table: str | Path) -> str:
    return words("the CORINE classes") if isinstance(table, str) else table.name


def _argument(words: Words, value: object) -> str:
    if isinstance(value, list | tuple):
        return f"[{'; '.join(_argument(words, each) for each in value)}]"
    if isinstance(value, str):
        return f'"{value}"'
    return words.short(value) if isinstance(value, float) else str(value)
