"""Confidence bands by a parametric bootstrap.

Resampling the observed years themselves never gives a storm larger than the largest seen, and
makes the bands of rare depths about a third too narrow.
"""

from collections.abc import Sequence

import numpy as np

from catchkit.core.quantities import Floats
from catchkit.rain.distributions import Distribution

RESAMPLES = 1000


def resample(observed_mm: Floats, fits: Sequence[Distribution], seed: int) -> Floats:
    """Draw records like one that has a row for each duration, from each row's distribution.

    They have its gaps, and its correlation between durations (a Gaussian copula).
    """
    from scipy.special import ndtr, ndtri

    known = ~np.isnan(observed_mm)
    if not fits:
        return np.empty((RESAMPLES, *known.shape))
    rank = np.argsort(np.argsort(observed_mm))
    scores = np.where(
        known, ndtri(((rank + 0.5) / known.sum(axis=1, keepdims=True)).clip(max=0.99999)), 0
    )
    spread = np.sqrt(scores**2 @ known.T)  # over the years that two durations share
    values, vectors = np.linalg.eigh(scores @ scores.T / np.maximum(spread * spread.T, 1e-12))
    root = vectors * np.sqrt(values.clip(min=0)) @ vectors.T
    root /= np.linalg.norm(root, axis=1, keepdims=True)
    normal = root @ np.random.default_rng(seed).standard_normal((RESAMPLES, *known.shape))
    periods = 1 / ndtr(-normal).clip(1e-12, 1 - 1e-12)
    drawn_mm = np.stack([fit.depth_mm(periods[:, row]) for row, fit in enumerate(fits)], axis=1)
    return np.where(known, drawn_mm, np.nan)


def band(resamples: Floats, confidence: float) -> Floats:
    """Return the central interval of the last axis; its two limits are the first axis."""
    known = np.where(np.isnan(resamples).all(axis=-1, keepdims=True), np.inf, resamples)
    with np.errstate(invalid="ignore"):
        return np.asarray(
            np.nanquantile(known, [0.5 - confidence / 2, 0.5 + confidence / 2], axis=-1)
        )
