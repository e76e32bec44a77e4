"""Small landscapes whose answers are known, and the way to the shared real data."""

import json
from pathlib import Path

import numpy as np
import pytest
import rasterio
from affine import Affine

import catchkit
from catchkit import terrain
from catchkit.core.warnings import collect_warnings

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared" / "data"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared/data is absent")

WEST, NORTH, UTM = 500_000, 5_000_000, "EPSG:32632"


def north_up(dx=10, dy=None, west=WEST, north=NORTH):
    return Affine(dx, 0, west, 0, -(dy or dx), north)


def grid(values, dx=10, dy=None):
    return terrain.Grid.from_array(values, north_up(dx, dy), UTM)


def routed(dem):
    return terrain.route_flow(terrain.fill_depressions(dem))


def valley(rows=60, cols=41, along=0.02, across=0.2, cell=10):
    """An open book that drains south along its middle column."""
    row, col = np.mgrid[:rows, :cols]
    return 100 + cell * (along * (rows - 1 - row) + across * abs(col - cols // 2))


def hills(seed, shape=(70, 90)):
    from scipy.ndimage import gaussian_filter

    noise = np.random.default_rng(seed).standard_normal(shape)
    return (300 + 200 * gaussian_filter(noise, 4) + 0.3 * noise).astype(np.float32)


def centre(row, col, cell=10):
    return WEST + cell * (col + 0.5), NORTH - cell * (row + 0.5)


def write_tif(path, values, transform=None, crs=UTM, nodata=None, **profile):
    values = np.asarray(values)
    profile = {"driver": "GTiff", "count": 1, "dtype": values.dtype, **profile}
    with rasterio.open(
        path,
        "w",
        height=values.shape[0],
        width=values.shape[1],
        transform=transform or north_up(),
        crs=crs,
        nodata=nodata,
        **profile,
    ) as dataset:
        dataset.write(values, 1)
    return path


def write_study(folder, **sections):
    def toml(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {toml(item)}" for key, item in value.items()) + "}"
        if isinstance(value, list):
            return "[" + ", ".join(map(toml, value)) + "]"
        return json.dumps(str(value) if isinstance(value, Path) else value, ensure_ascii=False)

    path = folder / "study.toml"
    path.write_text("".join(f"{key} = {toml(v)}\n" for key, v in sections.items()), "utf-8")
    return path


def run(study, out=None):
    with collect_warnings():
        return catchkit.run(study, out)


def codes(warnings):
    return {warning.code for warning in warnings}


def messages(warnings, code):
    return " ".join(warning.message for warning in warnings if warning.code == code)
