"""Posina's floods from its own hourly rain, beside its measured ones: ``python posina.py FOLDER``.

FOLDER holds dem.tif, precip_1.csv and Q_202.csv, from GEOframe's OMS_project_Posina. The
coefficients are taken from the tables for woods on soil group B; nothing is calibrated.
"""

import json
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import catchkit
from catchkit import rain

STUDY = """
name = "Posina"
terrain = {{ dem = {dem} }}
outlets = [{{ name = "Stancari", x = 1681510, y = 5075210 }}]
rain = {{ file = {gauge}, unit = "mm", return_periods = [2, 5, 10, 100] }}
runoff = {{ coefficient = 0.5, curve_number = 55 }}
hydrographs = {{ loss = "scs" }}
"""

folder = Path(sys.argv[1]).resolve()
with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings(action="ignore"):
    study = Path(scratch, "study.toml")
    dem, gauge = (json.dumps(str(folder / name)) for name in ("dem.tif", "precip_1.csv"))
    study.write_text(STUDY.format(dem=dem, gauge=gauge))
    result = catchkit.run(study)

flow = pd.read_csv(folder / "Q_202.csv", skiprows=7, header=None, index_col=1, parse_dates=True)[2]
by_year = flow[flow >= 0].groupby(lambda time: time.year)
peaks = by_year.max()[by_year.size() > 0.9 * 8760]
print("Measured annual peaks, m3/s:", ", ".join(f"{y}: {q:.0f}" for y, q in peaks.items()))

periods = result.rain.return_periods
measured = rain.fit_distribution(peaks.to_numpy()).depth_mm(np.array(periods))
table = pd.concat(
    [
        pd.DataFrame([measured], ["measured, by Gumbel"], periods),
        result.peak_flows.pivot(index="method", columns="return_period_yr", values="flow_m3s"),
        pd.DataFrame(
            [(f"{h.method} hydrograph", h.return_period_yr, h.peak_m3s) for h in result.hydrographs]
        ).pivot(index=0, columns=1, values=2),
    ]
)
print(table.rename(columns="{:g} yr".format).round().astype(int).to_string())
