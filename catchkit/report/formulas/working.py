"""Formulas for a reviewer: stated with their symbols, or worked with a study's numbers.

The numbers are printed with as many digits as a calculator needs to give the printed result. They
are checked against the study's own figure, and a line that would not give it is never printed.
"""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from catchkit.core.formatting import figure
from catchkit.core.method import Method, declaration
from catchkit.report.document import Formula, Symbol
from catchkit.report.formulas.equations import Clause, evaluate, parse
from catchkit.report.formulas.glossary import IN_FULL, argument_unit, meaning, unit_text
from catchkit.report.formulas.typesetting import Box, Typesetter, broken, operator, row, symbol
from catchkit.report.wording import Words

_DIGITS = range(4, 9)
_ROUNDED_CONSTANTS = 2e-4  # the most that a printed constant may move a result


class Term(NamedTuple):
    """A symbol's value, its meaning in the report's language, and its unit."""

    value: float
    meaning: str
    unit: str = ""


def stated(words: Words, method: Method) -> Formula:
    """Return a method's equation, symbols, range and notes."""
    clauses = parse(IN_FULL.get(method.name, method.equation))
    used = {sign for clause in clauses for sign in clause.needs}
    symbols = [
        Symbol(symbol(sign), _with_unit(words, method, name))
        for name, sign in method.symbols.items()
        # An equation in words spells out the longer names itself.
        if (sign.replace("lambda", "λ") in used if clauses else len(sign) < 4)
    ]
    unit, limits = unit_text(words, method.unit), range_text(words, method)
    return Formula(
        title=words.title(method) + (f" [{unit}]" if unit else ""),
        source=words.source(method),
        lines=[line for clause in clauses for line in broken(_members(words, clause))],
        symbols=symbols,
        validity=limits and words("Range: {limits}", limits=limits),
        notes=words(method.notes),
        wording="" if clauses else words(method.equation),
    )


def statement(
    words: Words, title: str, source: str, equation: str, meanings: Mapping[str, str]
) -> Formula:
    """State an equation that is no declared method, and that is solved step by step."""
    lines = [line for clause in parse(equation) for line in broken(_members(words, clause))]
    return Formula(title, source, lines, [Symbol(symbol(s), text) for s, text in meanings.items()])


def joined(first: Formula, *others: Formula) -> Formula:
    """Return the first with the lines of all, and each of their symbols once."""
    symbols: dict[Box, Symbol] = {}
    for known in (known for formula in (first, *others) for known in formula.symbols):
        symbols.setdefault(known.sign, known)
    lines = [line for formula in (first, *others) for line in formula.lines]
    notes = next(filter(None, (formula.notes for formula in (first, *others))), "")
    return replace(first, lines=lines, symbols=[*symbols.values()], notes=notes)


def worked(
    words: Words,
    function: Method | Callable[..., Any],
    quantities: Mapping[str, Any],
    result: float,
    others: Mapping[str, Term] | None = None,
    digits: int = 3,
) -> Formula:
    """Work a declared method, which picks its arguments from the quantities by name.

    ``result`` is the study's figure. ``others`` are the symbols that are not arguments.
    """
    method = function if isinstance(function, Method) else declaration(function)
    parameters = method.signature.parameters
    given = {name: quantities.get(name, p.default) for name, p in parameters.items()}
    known = {name: float(value) for name, value in given.items() if _is_number(value)}
    terms = {
        method.symbols[name].replace("lambda", "λ"): Term(
            value, words(meaning(method, name)), argument_unit(method, name)
        )
        for name, value in known.items()
    } | dict(others or {})
    limits = range_text(words, method)
    outside = any(
        not low <= known[name] <= high
        for name, (low, high) in method.valid.items()
        if name in known
    )
    if not limits:
        validity = words("No range is stated")
    elif outside:
        validity = words("Outside its range: {limits}", limits=limits)
    elif set(method.valid) <= set(known):
        validity = words("Within its range: {limits}", limits=limits)
    else:
        validity = words("Range: {limits}", limits=limits)
    equation = IN_FULL.get(method.name, method.equation)
    found = calculation(
        words, words.title(method), equation, Term(result, "", method.unit), terms, digits
    )
    if chosen := [f'{name} = "{value}"' for name, value in given.items() if isinstance(value, str)]:
        found = replace(found, notes=words("The study gives {keys}.", keys=", ".join(chosen)))
    return replace(
        found, source=words.source(method), validity=validity, outside_range=outside, method=method
    )


def calculation(
    words: Words,
    title: str,
    equation: str,
    result: Term,
    terms: Mapping[str, Term],
    digits: int = 3,
) -> Formula:
    """Work an equation that is no declared method, such as a mean or a change of unit."""
    clauses = parse(equation)
    unit = unit_text(words, result.unit)
    answer = row(
        Box("number", words.figure(result.value, digits)),
        Box("text", f"\N{NO-BREAK SPACE}{unit}" if unit else ""),
    )
    steps, numbers = _reproduce(clauses, terms, result.value, digits)
    symbols = [
        Symbol(symbol(sign), _with_value(words, term, numbers.get(sign)))
        for sign, term in terms.items()
    ]
    if not steps:
        lines = [line for clause in clauses for line in broken(_members(words, clause))]
        lines.append(row(symbol(equation.split()[0]), operator("="), answer))
        notes = words("This result takes more than the numbers that are listed here.")
        wording = "" if clauses else words(equation)
        return Formula(title, "", lines, symbols, notes=notes, wording=wording)
    lines = []
    for step in steps:
        value = Box("number", words.short(numbers[step.symbol], 9))
        forms = (Typesetter(words, known)(step.expression) for known in (None, numbers))
        members = [symbol(step.symbol), *forms, answer if step is steps[-1] else value]
        lines += broken(dict.fromkeys(members))  # a constant is written once
    return Formula(title, "", lines, symbols)


def range_text(words: Words, method: Method) -> str:
    """Return the range of validity in words; empty where the source gives none."""
    spans = []
    for name, (low, high) in method.valid.items():
        if math.isinf(high):
            span = words("from {low}", low=float(low))
        elif low:
            span = words("{low} to {high}", low=float(low), high=float(high))
        else:
            span = words("up to {high}", high=float(high))
        unit = unit_text(words, argument_unit(method, name))
        spans.append(f"{words(meaning(method, name))} {span} {unit}".strip())
    return "; ".join(spans)


def _reproduce(
    clauses: tuple[Clause, ...], terms: Mapping[str, Term], result: float, digits: int
) -> tuple[list[Clause], dict[str, float]]:
    """Return the clauses in the order of working, and the shortest numbers that give the result."""
    for kept in _DIGITS if clauses else ():
        numbers = {sign: _rounded(term.value, kept) for sign, term in terms.items()}
        steps: list[Clause] = []
        with suppress(LookupError, ValueError, ArithmeticError):
            found = _work(clauses[0].symbol, clauses, numbers, steps, kept)
            close = kept == _DIGITS[-1] and math.isclose(found, result, rel_tol=_ROUNDED_CONSTANTS)
            if close or figure(found, digits) == figure(result, digits):
                return steps, numbers
    return [], {}


def _work(
    sign: str,
    clauses: tuple[Clause, ...],
    numbers: dict[str, float],
    steps: list[Clause],
    kept: int,
) -> float:
    for clause in (clause for clause in clauses if clause.symbol == sign):
        others = tuple(other for other in clauses if other.symbol != sign)
        for need in sorted(clause.needs):
            if need not in numbers:
                _work(need, others, numbers, steps, kept)
        if clause.condition is None or evaluate(clause.condition, numbers):
            value = evaluate(clause.expression, numbers)
            numbers[sign] = _rounded(value, kept)
            steps.append(clause)
            return value
    raise KeyError(sign)


def _members(words: Words, clause: Clause) -> list[Box]:
    typeset = Typesetter(words)
    right = typeset(clause.expression)
    if clause.condition:
        gap = Box("text", f"\N{EM SPACE}{words('if')}\N{NO-BREAK SPACE}")
        right = row(right, gap, typeset(clause.condition))
    return [symbol(clause.symbol), right]


def _with_unit(words: Words, method: Method, argument: str) -> str:
    unit = unit_text(words, argument_unit(method, argument))
    return words(meaning(method, argument)) + (f" [{unit}]" if unit else "")


def _with_value(words: Words, term: Term, printed: float | None) -> str:
    value = words.short(term.value, 4) if printed is None else words.short(printed, 9)
    return term.meaning + f" = {value} {unit_text(words, term.unit)}".rstrip().replace(" ", "\xa0")


def _rounded(value: float, digits: int) -> float:
    return float(figure(value, digits)) if math.isfinite(value) else value


def _is_number(value: Any) -> bool:
    try:
        return not isinstance(value, str | bool) and math.isfinite(value)
    except TypeError:
        return False
