"""The same basins under other land surfaces."""

import pandas as pd

from catchkit.report.canvas import picture
from catchkit.report.chapters.land import factor_text, practice_text, table_name
from catchkit.report.chapters.subject import Subject
from catchkit.report.charts import scenario_chart
from catchkit.report.document import Blocks, Cell, Heading, Table, prose
from catchkit.report.wording import Words
from catchkit.study.model import Scenario
from catchkit.study.scenario_table import WHOLE_MAP

_DRAWN = 20


def scenarios(subject: Subject, words: Words) -> Blocks:
    table, rain = subject.result.scenarios, subject.result.rain
    if table.empty:
        return
    every = {
        "soil_loss_t_yr": words("Soil loss, t/yr"),
        "sediment_yield_t_yr": words("Sediment yield, t/yr"),
        "rational_peak_m3s": words("Rational peak, m³/s"),
        "hydrograph_peak_m3s": words("Hydrograph peak, m³/s"),
    }
    titles = {column: title for column, title in every.items() if column in table}
    yield Heading(words("Scenarios"))
    yield prose(
        words("The same terrain and rain under another land surface."),
        rain and rain.curves and words("The peaks are of {T} years.", T=rain.return_periods[-1]),
        words("A practice changes the peaks only if the study gives it a coefficient of its own."),
    )
    given = subject.study.scenarios
    yield Table(
        words("What each scenario changes."),
        {
            words("Scenario"): [scenario.name for scenario in given],
            words("Changes"): [_described(words, scenario) for scenario in given],
        },
        text=(0, 1),
    )
    if not subject.study.outlets and len(whole := table[table.basin == WHOLE_MAP]):
        yield Table(
            words("The scenarios over the whole map."),
            {
                words("Scenario"): [words("baseline"), *whole.scenario.iloc[1:]],
                every["soil_loss_t_yr"]: _changes(words, whole, "soil_loss_t_yr"),
            },
        )
    for basin in subject.detailed:
        rows = basin.rows(table)
        rows = rows.assign(scenario=[words("baseline"), *rows.scenario.iloc[1:]])
        caption = words("The scenarios in {name}.", name=basin.name)
        if titles and basin is subject.detailed[0]:
            yield picture(scenario_chart(rows.head(_DRAWN), titles, words), caption)
        changes = {title: _changes(words, rows, column) for column, title in titles.items()}
        yield Table(caption, {words("Scenario"): rows.scenario} | changes)


def _described(words: Words, scenario: Scenario) -> str:
    cover, table = scenario.cover, scenario.table
    changes = prose(
        cover and words("The land cover is that of {file}.", file=cover.name),
        table and words("The coefficients are those of {table}.", table=table_name(words, table)),
        scenario.c is not None and factor_text(words, "C", scenario.c),
        *(practice_text(words, practice) for practice in scenario.practices),
    )
    return changes.text or "-"


def _changes(words: Words, rows: pd.DataFrame, column: str) -> list[Cell]:
    baseline, *others = rows[column]
    cells = [Cell(words.figure(baseline))]
    for value, same_ground in zip(others, rows.same_ground.iloc[1:], strict=True):
        change = f"{100 * value / baseline - 100:+.0f} %" if baseline > 0 and value >= 0 else ""
        remark = change if same_ground else words("on other ground")
        cells.append(Cell(words.figure(value), remark, flagged=not same_ground))
    return cells
