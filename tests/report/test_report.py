import hashlib
import re
from dataclasses import replace

import docx
import pandas as pd
import pytest
from matplotlib.text import Text

import catchkit
from catchkit.core.formatting import figure
from catchkit.io.sources import collect_sources, record_source
from catchkit.report import charts, maps, render_report
from catchkit.report.chapters import compose
from catchkit.report.document import Formula, Picture, Table
from catchkit.report.render.page import render_page
from catchkit.report.render.word import write_word
from catchkit.report.wording import Words
from tests.helpers import ROOT, centre, run
from tests.report import studies
from tests.report.reader import assert_redone, text_of


@pytest.fixture(scope="module")
def page(sample, sample_folder):
    return (sample_folder / "report.html").read_text("utf-8")


@pytest.fixture(scope="module")
def valley(tmp_path_factory):
    result = run(studies.whole_valley(tmp_path_factory.mktemp("valley"), "it"))
    return result, compose(result)


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    result = run(studies.network_alone(tmp_path_factory.mktemp("network"), "it"))
    return result, compose(result)


def word_text(path):
    """Return a Word file's paragraphs, those in tables too."""
    return "\n".join(p.text for p in docx.Document(path).element.body.xpath(".//w:p"))


def test_the_samples_report_holds_what_an_engineer_checks(sample, page):
    text = text_of(page)
    assert not re.search(
        r"""(src|href)=["'](?!data:|#)""", re.sub(r"(?s)<script.*?</script>", "", page)
    )
    assert not re.search(r"\b(nan|None|inf)\b", text)
    for said in ("made up", "different places", "Stamp and signature", "Long profile of branch 1"):
        assert said in text
    for warning in sample.warnings:
        assert warning.message in text
    assert hashlib.sha256((ROOT / "data/jacksboro-dem.tif").read_bytes()).hexdigest() in text


def test_a_calculator_gives_every_headline_figure_of_the_sample(sample, page):
    results, summary = assert_redone(page), text_of(page.partition('class="new-page"')[0]).split()
    basins, peaks = sample.basins, sample.peak_flows.query("return_period_yr == 50")
    rational = peaks[peaks.method == "rational"].flow_m3s
    for printed, figures in (
        (results["Temez"] + results["Viparelli"], basins.concentration_time_h),
        (results["Rational formula"], [*rational, sample.reaches.design_flow_m3s.max()]),
        (results["Sediment yield"], basins.sediment_yield_t_yr),
        (results["Soil loss of the whole map"], basins.soil_loss_t_yr[:1]),
        (
            results["Uniform flow in a trapezoidal channel"][-1:],
            [sample.reaches.design_flow_m3s.max()],
        ),
    ):
        assert printed == [float(figure(value)) for value in figures]
        assert {figure(value) for value in figures} <= set(summary)


def test_the_word_file_says_what_the_page_says(page, sample_folder):
    file, text = (
        docx.Document(sample_folder / "report.docx"),
        word_text(sample_folder / "report.docx"),
    )
    page = re.sub(r"(?s)<script.*?</script>", "", page)
    assert len(file.inline_shapes) == page.count("<figure><img")
    assert len(file.tables) == page.count("<table>") + page.count("<dl ")
    assert len(file.element.xpath("//m:oMath")) == page.count('<math displaystyle="true">')
    assert round(file.sections[0].page_width.mm) == 210
    said = set(text.split())
    for cell in re.findall(r'(?s)<td.*?</td>|<p class="body">.*?</p>', page):
        assert set(text_of(cell).split()) <= said


@pytest.mark.parametrize("study", ["valley", "network"])
def test_an_italian_report_is_all_italian_and_can_be_redone(study, request):
    _, document = request.getfixturevalue(study)
    page = render_page(document)
    text = text_of(page).replace(catchkit.__version__, "").replace("Norma 5.2-IC", "")
    assert document.words.missing == set()
    assert re.findall(r"\b(?:the|and|of|is|with|for|years|nan|None)\b", text) == []
    for name in document.blocks:  # a section's number is no decimal
        text = text.replace(f" {getattr(name, 'number', '')} ", " ")
    assert re.findall(r"\S*\d\.\d\S*", text) == []
    assert len(assert_redone(page)) >= 8
    assert not any(isinstance(b, Formula) and "altri dati" in b.notes for b in document.blocks)


def test_figures_take_the_language_and_its_decimal_mark(sample):
    words = Words("it")
    for drawing in (maps.basin_map(sample, words), charts.rain_chart(sample.rain, words)):
        for axes in drawing.axes:
            axes.get_xticklabels(), axes.get_yticklabels()
        texts = " ".join(text.get_text() for text in drawing.findobj(Text))
        assert re.search(r"\d,\d", texts)
        assert not re.search(r"\d\.\d|years|degrees", texts)


def test_users_text_stays_text(valley, tmp_path):
    _, document = valley
    page = render_page(document)
    write_word(document, tmp_path / "report.docx")
    assert "<b>x" not in page
    for name in studies.NAMES:
        assert name in text_of(page)
        assert name.replace("\x0b", "\N{REPLACEMENT CHARACTER}") in word_text(
            tmp_path / "report.docx"
        )


def test_a_large_study_is_summed_up(sample):
    def repeated(table, key, times):
        copies = (table.assign(**{key: table[key] + f" {i}" * bool(i)}) for i in range(times))
        return pd.concat(copies, ignore_index=True)

    report = sample.study.report.model_copy(update={"detailed_basins": 1})
    large = replace(
        sample,
        study=sample.study.model_copy(update={"report": report, "erosion": None}),
        basins=repeated(sample.basins, "name", 1500),
        outlets=repeated(sample.outlets, "name", 1500),
        reaches=repeated(sample.reaches, "id", 455),
        hydrographs=(),
    )
    document = compose(large)
    assert max(len(block.rows) for block in document.blocks if isinstance(block, Table)) == 100
    assert sum(isinstance(block, Picture) for block in document.blocks) < 15
    text = text_of(render_page(document))
    for said in ("6 largest of 3000 basins", "100 largest of 10010", "The whole network by kind"):
        assert said in text


def test_checksums_cover_tiles_and_sidecars_and_notice_a_change(tmp_path):
    for name in ("tiles/a.tif", "tiles/b.tif", "roads.shp", "roads.dbf"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("abc")
    with collect_sources() as sources:
        record_source(tmp_path / "tiles", "")
        record_source(tmp_path / "roads.shp", "")
    (tmp_path / "roads.dbf").write_text("edited")
    abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # FIPS 180's example
    found = {file.name: digest for source in sources for file, digest in source.checksums.items()}
    assert found == {"a.tif": abc, "b.tif": abc, "roads.shp": abc, "roads.dbf": None}


def test_the_word_file_can_be_declined_or_demanded(tmp_path, monkeypatch):
    study = studies.network_alone(tmp_path, "en")
    plain = study.read_text("utf-8")
    study.write_text(plain + "report = { word = false, date = 2026-03-01 }", "utf-8")
    result = run(study, tmp_path / "out")
    assert "2026-03-01" in (tmp_path / "out/report.html").read_text("utf-8")
    assert not (tmp_path / "out/report.docx").exists()
    assert "Summary" in render_report(replace(result, drainage=None))
    monkeypatch.setattr("catchkit.study.model.report.has_extra", lambda _: False)
    study.write_text(plain + "report = { word = true }", "utf-8")
    assert "docx extra" in "".join(catchkit.check(study))


def test_every_reach_and_outlet_of_the_sample_is_named_on_its_map(sample):
    for drawn, names in (
        (maps.network_map(sample), sample.reaches["id"]),
        (maps.basin_map(sample), sample.outlets["name"]),
    ):
        assert set(names) <= {text.get_text() for text in drawn.axes[0].texts}


def test_the_coefficients_are_redone_from_the_land_cover(sample, page):
    classes = pd.read_csv(ROOT / "data/made-up-classes.csv", index_col="code")
    results = assert_redone(page)
    for at, basin in enumerate(sample.basins.itertuples()):
        area_km2 = sample.land_cover.query("basin == @basin.name").set_index("code").area_km2
        assert area_km2.sum() == pytest.approx(basin.area_km2)
        for name in ("runoff_coefficient", "curve_number"):
            mean = (area_km2 * classes[name]).sum() / area_km2.sum()
            assert getattr(basin, name) == pytest.approx(mean)
            assert results[name.replace("_", " ").capitalize()][at] == pytest.approx(mean, rel=1e-3)


def test_an_italian_study_names_its_outlets_in_italian(valley_study):
    outlet = dict(zip("xy", centre(59, 20), strict=True))
    study = valley_study(language="it", outlets=[outlet], erosion=None, drainage=None)
    assert run(study).basins["name"].tolist() == ["Sezione 1"]
