"""The report's content: each chapter is a function from a result to blocks."""

import warnings

import matplotlib

from catchkit.core.warnings import collect_warnings
from catchkit.report.canvas import STYLE
from catchkit.report.chapters.basins import basins
from catchkit.report.chapters.closing import formulas, signature
from catchkit.report.chapters.drainage import drainage
from catchkit.report.chapters.erosion import erosion
from catchkit.report.chapters.farm_ponds import farm_ponds
from catchkit.report.chapters.floods import floods
from catchkit.report.chapters.hydrographs import hydrographs
from catchkit.report.chapters.inputs import inputs
from catchkit.report.chapters.rain import rain
from catchkit.report.chapters.scenarios import scenarios
from catchkit.report.chapters.sediment import sediment
from catchkit.report.chapters.subject import Subject
from catchkit.report.chapters.summary import all_warnings, summary
from catchkit.report.document import Blocks, Document, Formula, Heading, numbered
from catchkit.report.wording import Words
from catchkit.study.result import Result

__all__ = ["compose"]

_CHAPTERS = (
    summary,
    all_warnings,
    inputs,
    basins,
    rain,
    floods,
    hydrographs,
    erosion,
    sediment,
    scenarios,
    farm_ponds,
    drainage,
    formulas,
    signature,
)


def compose(result: Result) -> Document:
    """Return the report in the study's language. A chapter with nothing to say yields nothing."""
    study = result.study
    subject, words = Subject(result), Words(study.language)
    # The run has already warned of whatever a formula doubts when it is worked again here.
    with matplotlib.rc_context(STYLE), warnings.catch_warnings(), collect_warnings():
        # A name in a script that the font lacks is still whole in the tables.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        blocks = list(numbered(_blocks(subject, words)))
    title = study.name if "name" in study.model_fields_set else words("Study")
    return Document(title, study.report.author, words, blocks)


def _blocks(subject: Subject, words: Words) -> Blocks:
    """Whatever a chapter works is cited, so that the last one states it."""
    topic = ""
    for block in (block for chapter in _CHAPTERS for block in chapter(subject, words)):
        if isinstance(block, Heading) and block.level == 1:
            topic = block.text
        elif isinstance(block, Formula) and block.method:
            subject.cite(topic, block.method)
        yield block
