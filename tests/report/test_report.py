import html
import re

from catchkit.report import render_report
from tests.helpers import centre, run


def test_the_samples_report_holds_what_an_engineer_checks(sample, sample_folder):
    page = (sample_folder / "report.html").read_text("utf-8")
    text = html.unescape(re.sub(r"<[^>]*>", " ", page))
    assert (
        page.count('src="data:image/png') == 10
    )  # two maps, the rain, silting, three charts a basin
    assert not re.search(r"""(src|href)=["'](?!data:)""", page)
    assert not re.search(r"\b(nan|None|inf)\b", text)
    for said in ("made up", "different places", f"{sample.basins.area_km2[0]:.2f}"):
        assert said in text
    for warning in sample.warnings:
        assert warning.message in text
    assert text.count(" ok ") == (sample.reaches.status == "ok").sum()


def test_users_text_stays_text(valley_study):
    name, (x, y) = "</title><script>alert(1)</script> $\\x$ {{ 7 * 7 }} 谷", centre(59, 20)
    study = valley_study(name=name, notes=name, outlets=[{"name": name, "x": x, "y": y}])
    page = render_report(run(study))
    assert "<script" not in page
    assert name in html.unescape(page)
