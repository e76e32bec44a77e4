"""The interactive map in real headless Chromium."""

import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import expect, sync_playwright

from catchkit.report.interactive import interactive_map, map_data
from catchkit.report.wording import Words
from tests.helpers import run, write_study

QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]
NAME = "</script><img src=x> =1+1\nsecond line\x07"
PIXEL_OF = """([x, y]) => {
    const view = Bokeh.index.get_one(document.querySelector(".live-map").plot);
    return {x: view.frame.x_scale.compute(x), y: view.frame.y_scale.compute(y)};
}"""
SIDES_IN_ITALIAN = {"left": "sinistra", "right": "destra", "head": "testata"}


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("there is no chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def open_map(browser, tmp_path):
    """Any console error or warning, or any request, fails the test."""
    faults, file = [], tmp_path / "map.html"
    page = browser.new_page(offline=True)
    page.on("console", lambda said: said.type in ("error", "warning") and faults.append(said.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda sent: sent.url == file.as_uri() or faults.append(sent.url))

    def open_map(result, language="en"):
        file.write_text("<meta charset=utf-8>" + interactive_map(result, Words(language)), "utf-8")
        page.goto(file.as_uri())
        page.wait_for_selector(".ready")
        return page

    yield open_map
    page.close()
    assert faults == []


def click(page, result, point):
    """Return the tables that a click shows. The outlet ties the map's metres to the ground."""
    data = map_data(result, Words())
    outlets, dem = data["layers"][-1], result.dem
    east = (point.x - result.outlets.x[0]) / dem.transform.a * dem.cell_width_m.mean()
    north = (point.y - result.outlets.y[0]) / -dem.transform.e * dem.cell_height_m.mean()
    place = [outlets["x"][0] * data["step_m"] + east, outlets["y"][0] * data["step_m"] + north]
    page.evaluate("document.querySelector('.figures').replaceChildren()")
    page.locator(".plot").click(position=page.evaluate(PIXEL_OF, place))
    page.wait_for_selector(".figures table")
    page.wait_for_timeout(350)  # or the next click would be a double one
    return {
        table.locator("caption").text_content(): dict(
            zip(*(table.locator(tag).all_text_contents() for tag in ("th", "td")), strict=True)
        )
        for table in page.locator(".figures table").all()
    }


def test_a_click_shows_the_figures_of_the_layers_that_are_on(open_map, sample):
    result = replace(sample, basins=sample.basins.assign(name=["Main valley", NAME]))
    page = open_map(result, "it")
    reach = result.reaches.loc[result.reaches.length_m.idxmax()]
    middle = reach.geometry.interpolate(0.5, normalized=True)
    shown = click(page, result, middle)
    assert shown["Tronchi"]["Identificativo"] == reach["id"]
    assert shown["Tronchi"]["Velocità, m/s"] == f"{reach.velocity_ms:.2f}".replace(".", ",")

    side = result.units[result.units.basin == "Side valley"]
    unit = side.loc[side.area_km2.idxmax()]
    shown = click(page, result, unit.geometry.representative_point())
    assert (
        shown["Unità di versante"]["Identificativo"]
        == f"{unit.reach_id}-{SIDES_IN_ITALIAN[unit.side]}"
    )
    assert shown["Bacini"]["Nome"] == NAME

    page.get_by_label("Tronchi").uncheck()
    page.get_by_label("Perdita di suolo").check()
    shown = click(page, result, middle)
    assert "Tronchi" not in shown
    assert shown["Reticolo idrografico"]["Identificativo"] == reach["id"]


def test_a_network_with_no_dem_is_mapped(open_map, tmp_path):
    (tmp_path / "drains.csv").write_text(
        "id,downstream_id,length_m,ground_up_m,ground_down_m,area_ha\n=1+1,,100,12,11,2\n"
    )
    study = write_study(
        tmp_path,
        rain={"curves": [{"return_period_yr": 10, "a_mm": 35, "n": 0.4}]},
        runoff={"coefficient": 0.6},
        drainage={"return_period": 10, "network": "drains.csv", "kind": "pipe", "simulate": False},
    )
    page = open_map(run(study))
    expect(page.get_by_role("checkbox")).to_have_count(1)
    page.locator(".plot").click()
    expect(page.locator(".figures td").first).to_have_text("=1+1")


def test_a_diagram_is_not_drawn_on_the_terrain(sample):
    result = replace(sample, drainage=replace(sample.drainage, is_diagram=True))
    titles = [layer["title"] for layer in map_data(result, Words())["layers"]]
    assert titles == ["Hillshade", "Soil loss", "Hillslope units", "Basins", "Streams", "Outlets"]
