"""Rebuild the sample's two rasters: ``python make_sample_rasters.py FOLDER``."""

import sys
from pathlib import Path

import numpy as np
from affine import Affine
from matplotlib.cbook import get_sample_data
from scipy.ndimage import gaussian_filter

from catchkit.io import write_raster
from catchkit.terrain import Grid, gradient

WOODS, PASTURE, CROPLAND = 1, 2, 3

folder = Path(sys.argv[1])
with get_sample_data("jacksboro_fault_dem.npz") as sample:
    # The sample's "ymin" is its northern edge, and its first row is the northern one.
    transform = Affine(sample["dx"], 0, sample["xmin"], 0, -sample["dy"], sample["ymin"])
    heights = sample["elevation"]
dem = Grid.from_array(heights, transform, "EPSG:4269")
write_raster(folder / "jacksboro-dem.tif", dem.with_values(heights, "m", nodata=-32768))

# Made up: the gentler the ground, the more it is farmed.
slope = gaussian_filter(gradient(dem).slope, 1.5)
cover = np.select([slope < 0.13, slope < 0.22], [CROPLAND, PASTURE], WOODS).astype(np.uint8)
write_raster(folder / "made-up-cover.tif", dem.with_values(cover, nodata=0))
