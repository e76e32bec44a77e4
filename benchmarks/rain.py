"""Rain speed beside pandas and rfactor: ``python benchmarks/rain.py``.

The record is made up: 30 years of 5-minute steps. Every job runs in this process, already imported.
"""

import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import rfactor
from measure import best_of, table

from catchkit import rain
from catchkit.study.gauges import analyse_rain
from catchkit.study.model import Rain

warnings.simplefilter("ignore")
random = np.random.default_rng(1)
stamps = pd.date_range("1991", "2021", freq="5min", inclusive="left")
strength = np.repeat(
    (random.random(stamps.size // 36) < 0.04) * random.exponential(0.2, stamps.size // 36), 36
)
depth_mm = (strength * random.exponential(1, stamps.size)).round(1)

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder, "gauge.csv")
    pd.DataFrame({"time": stamps, "rain_mm": depth_mm}).to_csv(path, index=False)
    pandas_s, _ = best_of(lambda: pd.read_csv(path, parse_dates=["time"]))
    whole_s, analysis = best_of(lambda: analyse_rain(Rain(file=path), []), enough_s=30)
assert analysis.curves
assert analysis.erosivity.r

# rfactor's rules: every storm above 1.27 mm, and it is given the wet steps only.
series = rain.RainSeries(np.datetime64("1991"), 5, depth_mm)
wet = pd.DataFrame({"datetime": stamps, "rain_mm": depth_mm, "station": "a"})[depth_mm > 0]
ours_s, storms = best_of(lambda: rain.separate_storms(series, rain.StormRules(min_depth_mm=1.27)))
theirs_s, events = best_of(lambda: rfactor.compute_erosivity(wet))

table(
    ["Job", "catchkit, s", "Peer, s", "Ratio"],
    [
        [
            "CSV to curves and R, over `pandas.read_csv` with dates",
            f"{whole_s:.2f}",
            f"{pandas_s:.2f}",
            f"{whole_s / pandas_s:.1f}",
        ],
        [
            "EI30: `rfactor` over catchkit",
            f"{ours_s:.3f}",
            f"{theirs_s:.2f}",
            f"{theirs_s / ours_s:.0f}",
        ],
    ],
)
print(f"Erosive storms: {storms.erosive.sum()} by catchkit, {len(events)} by rfactor")
