"""Water hammer by closed forms. Friction is left out."""

import numpy as np

from catchkit.core.method import MARCHI_RUBATTA, method
from catchkit.core.quantities import GRAVITY_MS2, Filling, NonNegative, Positive, Values
from catchkit.core.warnings import warn

WATER_MODULUS_PA = 2.14e9  # at 10 C
STEEL_MODULUS_PA = 2e11


@method(
    "Speed of a pressure wave",
    "a = sqrt((Ew / rho) / (1 + Ew D / (E s)))",
    symbols="D s E Ew rho",
    unit="m/s",
    source=MARCHI_RUBATTA,
    example=((0.5, 0.0063), 1075.8),
    italian="Celerità dell'onda di colpo d'ariete",
)
def pressure_wave_speed(
    diameter_m: Positive,
    wall_m: Positive,
    wall_modulus_pa: Positive = STEEL_MODULUS_PA,
    water_modulus_pa: Positive = WATER_MODULUS_PA,
    density_kg_m3: Positive = 1000,
) -> Values:
    """Of water hammer in a thin-walled pipe. E is 2e11 Pa for steel, and about 2e10 for asbestos
    cement.
    """
    give = 1 + water_modulus_pa * diameter_m / (wall_modulus_pa * wall_m)
    return np.asarray(np.sqrt(water_modulus_pa / density_kg_m3 / give))


@method(
    "Phase of a pipeline",
    "theta = 2 L / a",
    symbols="L a",
    unit="s",
    source=MARCHI_RUBATTA,
    example=((600, 1075.8), 1.1155),
    italian="Ritmo (durata di fase) di una condotta",
)
def pipeline_phase(length_m: Positive, wave_speed_ms: Positive) -> Values:
    """The time in which water hammer returns to the valve. A closure within it is sudden."""
    return 2 * length_m / wave_speed_ms


@method(
    "Water hammer of a sudden closure, Joukowsky",
    "dh = a dU / g",
    symbols="a dU",
    unit="m",
    source=f"Joukowsky, in {MARCHI_RUBATTA}",
    example=((1075.8, 3.7), 405.7),
    italian="Colpo d'ariete per chiusura brusca, Joukowsky",
)
def joukowsky_surge(wave_speed_ms: Positive, velocity_change_ms: Positive) -> Values:
    """If the down-surge that follows boils the water, the next peak can be a quarter higher."""
    return wave_speed_ms * velocity_change_ms / GRAVITY_MS2


@method(
    "Length under the whole surge",
    "x = max(L - a Tc / 2, 0)",
    symbols="L a Tc",
    unit="m",
    source=MARCHI_RUBATTA,
    example=((600, 1075.8, 1), 62.1),
    italian="Tratto di condotta soggetto al massimo colpo d'ariete",
)
def full_surge_length(
    length_m: Positive, wave_speed_ms: Positive, closure_s: NonNegative
) -> Values:
    """From the valve, in the water hammer of a sudden closure."""
    return np.asarray(np.maximum(length_m - wave_speed_ms * closure_s / 2, 0))


@method(
    "Water hammer of a slow closure, Michaud",
    "dh = 2 L U / (g Tc), at most a U / g",
    symbols="L U Tc a",
    unit="m",
    source=f"Michaud, in {MARCHI_RUBATTA}",
    example=((600, 3.7, 3 * 1200 / 1076, 1076), 0.4509 * 300),
    italian="Colpo d'ariete per chiusura lenta, Michaud",
)
def michaud_surge(
    length_m: Positive, velocity_ms: Positive, closure_s: Positive, wave_speed_ms: Positive
) -> Values:
    """For a velocity that falls evenly. For a valve that closes evenly it is up to 1.9 times
    allievi_surge, but too low at a low static head h0: where L U / (2 g Tc h0) is above 0.75.
    """
    longer_s = np.maximum(closure_s, 2 * length_m / wave_speed_ms)
    return np.asarray(2 * length_m * velocity_ms / (GRAVITY_MS2 * longer_s))


@method(
    "Water hammer of a very slow closure",
    "dh = h0 ((Z + sqrt(1 + Z^2))^2 - 1), Z = L U / (2 g Tc h0)",
    symbols="L U Tc h0 a",
    unit="m",
    source=f"Allievi, in {MARCHI_RUBATTA}",
    example=((600, 3.7, 3 * 1200 / 1076, 300, 1076), 0.2523 * 300),
    italian="Colpo d'ariete limite per chiusura molto lenta",
)
def limit_surge(
    length_m: Positive,
    velocity_ms: Positive,
    closure_s: Positive,
    head_m: Positive,
    wave_speed_ms: Positive,
) -> Values:
    """For a closure of three phases or more. It is unsafe at a high static head: it gives 60 % of
    the true surge where a U / (2 g h0) is 0.2, and warns below 1.5. Prefer allievi_surge.
    """
    number = wave_speed_ms * velocity_ms / (2 * GRAVITY_MS2 * head_m)
    if np.any((number < 1.5) | (closure_s * wave_speed_ms < 5.999 * length_m)):
        warn(
            "outside-range",
            "The limit surge is too low for this head or closure. Use allievi_surge.",
        )
    z = length_m * velocity_ms / (2 * GRAVITY_MS2 * closure_s * head_m)
    return np.asarray(head_m * ((z + np.hypot(1, z)) ** 2 - 1))


@method(
    "Slam as the last air leaves a pipe",
    "p = p2 + rho a U (1 - sqrt(ra / rho)), U = Cq w sqrt(2 p2 / ra), "
    "p2 = ra g h / (ra / rho + lambda Cq^2 w^2 L / D)",
    symbols="h L D d a lambda Cq ra",
    unit="Pa",
    source=MARCHI_RUBATTA,
    example=((12, 40, 0.025, 0.005, 1100, 0.035), 21.362e5),
    italian="Colpo d'ariete al termine dell'espulsione dell'aria da uno sfiato",
)
def air_slam_pressure(
    head_m: Positive,
    length_m: Positive,
    diameter_m: Positive,
    vent_m: Positive,
    wave_speed_ms: Positive,
    friction: Positive,
    vent_coefficient: Filling = 0.6,
    air_density_kg_m3: Positive = 1.3,
) -> Values:
    """The water hammer when a filling pipe's water meets a vent of diameter d; w is (d / D)^2."""
    opening, lightness = vent_coefficient * (vent_m / diameter_m) ** 2, air_density_kg_m3 / 1000
    air_pa = (
        air_density_kg_m3
        * GRAVITY_MS2
        * head_m
        / (lightness + friction * opening**2 * length_m / diameter_m)
    )
    velocity_ms = opening * np.sqrt(2 * air_pa / air_density_kg_m3)
    return np.asarray(air_pa + 1000 * wave_speed_ms * velocity_ms * (1 - np.sqrt(lightness)))


@method(
    "Wave speed of pipes in series",
    "a = sum(L) / sum(L / a)",
    symbols="L a",
    unit="m/s",
    source=MARCHI_RUBATTA,
    example=(([600, 600], [1200, 800]), 960),
    italian="Celerità della condotta equivalente a più tronchi in serie",
)
def equivalent_wave_speed(length_m: Positive, wave_speed_ms: Positive) -> Values:
    """Of the one pipe that stands for them in water hammer."""
    return _harmonic_mean(length_m, wave_speed_ms)


@method(
    "Diameter of pipes in series, for their inertia",
    "D = sqrt(sum(L) / sum(L / D^2))",
    symbols="L D",
    unit="m",
    source=MARCHI_RUBATTA,
    example=(([100, 400], [1, 2]), 2.5**0.5),
    italian="Diametro della condotta equivalente per il moto vario",
)
def equivalent_surge_diameter(length_m: Positive, diameter_m: Positive) -> Values:
    """Of the one pipe that stands for them in water hammer."""
    return np.asarray(np.sqrt(_harmonic_mean(length_m, diameter_m**2)))


@method(
    "Share of a wave that passes a junction",
    "ct = 2 (D1^2 / a1) / sum(D^2 / a)",
    symbols="D a",
    unit="-",
    source=MARCHI_RUBATTA,
    example=(([0.5, 0.3, 0.4], [1000, 1100, 900]), 0.98117),
    italian="Coefficiente di trasmissione di un'onda a un nodo",
)
def junction_transmission(diameter_m: Positive, wave_speed_ms: Positive) -> Values:
    """The wave of water hammer arrives in the first pipe; ct - 1 of it is reflected."""
    admittance = np.atleast_1d(diameter_m**2 / wave_speed_ms)
    return np.asarray(2 * admittance[0] / admittance.sum(axis=0))


def _harmonic_mean(weights: Values, values: Values) -> Values:
    weights, values = np.broadcast_arrays(np.atleast_1d(weights), values)
    return np.asarray(np.sum(weights, axis=0) / np.sum(weights / values, axis=0))
