"""Oscillators under a motion: response spectra, histories and inelastic peaks."""

import math

import numpy as np
from numpy.typing import ArrayLike

from quakegrid.motions.record import Record
from quakegrid.runtime.compiled import kernel

_POINTS_PER_CYCLE = 60  # a sampled peak is then within 0.14% of the true one
_BILINEAR_STEPS = 200  # in a period
_MOST_SUBSTEPS = 20  # stiffer oscillators follow the ground, whose peaks are at the samples


def pseudo_acceleration(record: Record, periods: ArrayLike, damping: ArrayLike) -> np.ndarray:
    """ω² times the peak displacement of an oscillator at each period, in m/s²."""
    period = np.atleast_1d(np.asarray(periods, dtype=float))
    ratios = np.broadcast_to(np.asarray(damping, dtype=float), period.shape).copy()
    return _spectrum(record.acceleration, record.dt, period, ratios)


@kernel
def oscillator_histories(
    ground: np.ndarray, dt: float, periods: np.ndarray, ratios: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The displacement and the total acceleration of each oscillator at each sample."""
    shape = (len(periods), len(ground))
    moves, accelerations = np.zeros(shape), np.zeros(shape)
    for mode in range(len(periods)):
        omega, damping = 2 * math.pi / periods[mode], ratios[mode]
        xx, xy, yy = _free_step(omega * dt, damping)
        x = y = 0.0
        for i in range(1, len(ground)):
            slope = (ground[i] - ground[i - 1]) / (omega * dt)
            free_x, free_y = x - 2 * damping * slope + ground[i - 1], y + slope
            x = xx * free_x + xy * free_y + 2 * damping * slope - ground[i]
            y = yy * free_y - xy * free_x - slope
            moves[mode, i], accelerations[mode, i] = x / omega**2, -x - 2 * damping * y
    return moves, accelerations


@kernel
def bilinear_peak(
    ground: np.ndarray, dt: float, period: float, damping: float, strength: float, post_yield: float
) -> float:
    """The peak displacement of a kinematic oscillator of unit mass, by central differences.

    It is infinite if a falling branch takes all the strength away.
    """
    substeps = math.ceil(_BILINEAR_STEPS * dt / period)
    step, omega = dt / substeps, 2 * math.pi / period
    drag, edge = damping * omega * step, (1 - post_yield) * strength
    move = change = yielding = peak = 0.0
    for i in range(len(ground) - 1):
        for substep in range(substeps):
            load = ground[i] + (ground[i + 1] - ground[i]) * substep / substeps
            force = yielding + post_yield * omega**2 * move
            change = (change * (1 - drag) - step**2 * (load + force)) / (1 + drag)
            move += change
            yielding = min(max(yielding + (1 - post_yield) * omega**2 * change, -edge), edge)
            peak = max(peak, abs(move))
        if -post_yield * omega**2 * peak > edge:
            return math.inf
    return peak


@kernel
def _spectrum(ground: np.ndarray, dt: float, periods: np.ndarray, ratios: np.ndarray) -> np.ndarray:
    spectrum = np.empty(len(periods))
    for i in range(len(periods)):
        spectrum[i] = _peak(ground, dt, periods[i], ratios[i])
    return spectrum


@kernel
def _peak(ground: np.ndarray, dt: float, period: float, damping: float) -> float:
    """Step exactly through piecewise-linear ground motion (Nigam and Jennings, 1969).

    The state is x = ω²u and y = ωv. One period of free vibration follows the record.
    """
    substeps = min(math.ceil(_POINTS_PER_CYCLE * dt / period), _MOST_SUBSTEPS)
    angle = 2 * math.pi / period * dt / substeps
    xx, xy, yy = _free_step(angle, damping)
    x = y = peak = 0.0
    count = len(ground)
    for i in range(count + int(period / dt) + 1):
        start = ground[i] if i < count else 0.0
        rise = ((ground[i + 1] if i + 1 < count else 0.0) - start) / substeps
        # A ramp is followed by x = lag − ground, y = −slope; what is left vibrates freely.
        slope = rise / angle
        lag = 2 * damping * slope
        free_x, free_y = x - lag + start, y + slope
        for substep in range(1, substeps + 1):
            free_x, free_y = xx * free_x + xy * free_y, yy * free_y - xy * free_x
            x = free_x + lag - start - substep * rise
            peak = max(peak, abs(x))
        y = free_y - slope
    return peak


@kernel
def _free_step(angle: float, damping: float) -> tuple[float, float, float]:
    """The transition matrix [[xx, xy], [−xy, yy]] of free vibration through ωt = `angle`."""
    root = math.sqrt(max(abs(1 - damping**2), 1e-12))
    if damping < 1:
        decay = math.exp(-damping * angle)
        even, odd = decay * math.cos(root * angle), decay * math.sin(root * angle) / root
    else:  # Rayleigh damping overdamps the highest modes
        slow, fast = math.exp((root - damping) * angle), math.exp(-(root + damping) * angle)
        even, odd = (slow + fast) / 2, (slow - fast) / (2 * root)
    return even + damping * odd, odd, even - damping * odd
