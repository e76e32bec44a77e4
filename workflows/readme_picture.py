"""Draw the sample's two maps side by side: ``python readme_picture.py OUT.png``."""

import io
import sys
import warnings
from pathlib import Path

from PIL import Image

import catchkit
from catchkit.report.maps import basin_map, erosion_map

warnings.simplefilter("ignore", catchkit.CatchkitWarning)
result = catchkit.run(Path(__file__).parent / "sample.toml")
panels = []
for draw in (basin_map, erosion_map):
    draw(result).savefig(image := io.BytesIO(), dpi=95, bbox_inches="tight")
    panels.append(Image.open(image))
left, right = panels
picture = Image.new("RGB", (left.width + right.width, max(left.height, right.height)), "white")
picture.paste(left)
picture.paste(right, (left.width, 0))
picture.save(sys.argv[1], optimize=True)
