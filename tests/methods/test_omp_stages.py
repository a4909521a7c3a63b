"""Each stage of Matrioshka OMP against a closed form or a plain twin."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from methods.omp.curve import SINC, optimise_curve, refine_curve
from methods.omp.kernels import add_waveform, correlate, solve, table_times
from methods.omp.layout import TRACE, lateral_windows
from methods.omp.projection import Projection
from methods.omp.shapes import Dictionary, ormsby, spectral_marks
from methods.omp.slant import BLOCK, SlantStack, stack_block
from methods.omp.wavelet import corridor_stack, inner_pursuit, optimise_wavelet, tabulate
from scenarios.data.events import ricker
from scenarios.data.linear import Linear
from scenarios.scenario import record
from scenarios.schedules.continuous import Continuous

PERIOD, REACH, SAMPLES, LENGTH = 12.0, 24, 160, 2600
WAVELET = ricker(table_times(REACH), 1 / PERIOD).astype(np.float32)
FLAT = np.ones(2 * REACH + 1, np.float32)


def make_traces(interval=SAMPLES, seed=0):
    rng = np.random.default_rng(seed)
    traces = np.zeros(14, TRACE)
    traces["offset"] = np.sort(np.r_[-1, rng.uniform(-1, 1, 12), 1])
    traces["fired"] = 100 + interval * np.arange(14) + rng.uniform(0, 20, 14)
    traces["first"] = np.rint(traces["fired"])
    traces["last"] = traces["first"] + SAMPLES
    return traces


def plain_event(traces, curve):
    """Equation 11 for a Ricker wavelet."""
    clock, event = np.arange(LENGTH), np.zeros(LENGTH)
    for u, fired, first, last in traces:
        pulse = ricker(clock - fired - curve[0] - curve[1] * u - curve[2] * u**2, 1 / PERIOD)
        event[first:last] += (curve[3] + curve[4] * u) * pulse[first:last]
    return event.astype(np.float32)


@pytest.fixture(scope="module")
def dictionary():
    return Dictionary.from_record(ricker(np.arange(256.0) - 128, 1 / PERIOD)[None], 2.0)


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.floats(-40, 140))
def test_tables_give_the_waveform_and_its_derivative_at_any_shift(position):
    clock = np.arange(100.0) - position
    exact = ricker(clock, 1 / PERIOD)
    derivative = (ricker(clock - 1e-4, 1 / PERIOD) - ricker(clock + 1e-4, 1 / PERIOD)) / 2e-4
    value, change = np.zeros((2, 100), np.float32)
    add_waveform(WAVELET, position, 1.0, 0.0, value)
    add_waveform(WAVELET, position, 0.0, 1.0, change)
    np.testing.assert_allclose(value, exact, atol=1e-3)
    np.testing.assert_allclose(change, derivative, atol=0.03)
    signal = np.random.default_rng(0).standard_normal(100, np.float32)
    r, g, slope = signal[20:90], value[20:90], change[20:90]
    expected = r @ g, r @ slope, g @ g, slope @ slope
    np.testing.assert_allclose(correlate(WAVELET, position, signal, 20, 90), expected, atol=1e-4)


def test_solve_agrees_with_lapack():
    rows = np.random.default_rng(0).standard_normal((7, 20))
    matrix, vector = rows @ rows.T, rows[:, 0].copy()
    expected = np.linalg.solve(matrix, vector)
    solve(matrix, vector)
    np.testing.assert_allclose(vector, expected)


def test_spectral_marks_of_a_ricker_wavelet():
    marks = spectral_marks(ricker(np.arange(256.0) - 128, 0.1)[None]) / 0.1
    level_db = 20 * np.log10(marks**2 * np.exp(1 - marks**2))
    np.testing.assert_allclose(level_db[1:-1], [-6, -3, 0, -3, -6], atol=0.6)
    # Smoothing widens the steep flanks a little.
    np.testing.assert_allclose(marks[[0, -1]], [0.195, 2.21], atol=0.05)


def test_the_ormsby_spectrum_is_its_trapezoid():
    corners = 0.02, 0.05, 0.2, 0.3
    spectrum = np.abs(np.fft.rfft(ormsby(np.arange(-2048.0, 2048), *corners)))
    np.testing.assert_allclose(spectrum, np.interp(np.fft.rfftfreq(4096), corners, [0, 1, 1, 0]), atol=5e-3)


@pytest.mark.parametrize("begin", [0, 64, 128])
def test_a_block_of_the_slant_stack_agrees_with_plain_sums(begin):
    traces, residue = make_traces(), np.random.default_rng(1).standard_normal(LENGTH, np.float32)
    slopes, times = np.arange(-9, 10) * 2.5, begin + np.arange(BLOCK)
    samples = np.rint(traces["fired"] + times[:, None, None] + slopes[:, None] * traces["offset"]).astype(int)
    energy = np.sum(residue[samples] * (samples >= traces["first"]) * (samples < traces["last"]), axis=-1) ** 2 / 14
    time, slope = np.unravel_index(energy.argmax(), energy.shape)
    assert stack_block(residue, traces, begin, 9, 2.5) == pytest.approx((times[time], slopes[slope], energy.max()))


def test_the_slant_stack_moves_on_when_its_peak_is_removed():
    runs = [make_traces(), make_traces(interval=130, seed=1)]
    strong, weak = plain_event(runs[1], [100, -10, 0, 2, 0]), plain_event(runs[0], [40, 14, 0, 1, 0])
    stack = SlantStack(runs, np.array([20.0, 20.0]), 2.0, SAMPLES)
    assert stack.strongest(strong + weak)[:3] == (1, 100, -10)
    assert stack.strongest(weak)[:3] == (0, 40, 14)


@pytest.mark.parametrize("amplitudes", [(1.0, 0.4), (-1.0, 0.0), (0.1, 1.0)])
def test_refinement_and_optimisation_reach_the_true_curve(amplitudes):
    traces, truth = make_traces(), np.array([70.3, 11.0, -6.0, *amplitudes])
    residue = plain_event(traces, truth)
    # The amplitude starts with the right sign on most traces, but with no reversal.
    curve = np.array([71.0, 10.2, -5.5, np.sign(amplitudes[0]), 0.0] if amplitudes[1] < 1 else [71, 10.2, -5.5, 0.5, 1])
    refine_curve(residue, traces, curve, SINC, PERIOD)
    np.testing.assert_allclose(curve, truth, atol=0.15)
    curve = np.array([71.0, 10.2, -5.5, 1.0, 0.0])
    optimise_curve(residue, traces, np.ones(len(traces)), curve, WAVELET, PERIOD)
    np.testing.assert_allclose(curve, truth, atol=0.05)


def test_the_corridor_stack_is_the_wavelet_even_through_a_reversal():
    traces, curve = make_traces(), np.array([70.3, 11.0, -6.0, 0.1, 1.0])
    stack, _ = corridor_stack(plain_event(traces, curve), traces, curve, SINC, FLAT, 0.0)
    np.testing.assert_allclose(stack, WAVELET[0], atol=0.01)


def test_the_corridor_stack_discounts_a_trace_with_crosstalk():
    traces, curve = make_traces(), np.array([70.3, 11.0, -6.0, 1.0, 0.0])
    residue = plain_event(traces, curve) + plain_event(traces[5:6], [75, 11, -6, 3, 0])
    plain, _ = corridor_stack(residue, traces, curve, SINC, FLAT, 0.0)
    robust, weights = corridor_stack(residue, traces, curve, SINC, FLAT, 1.0)
    assert weights.argmin() == 5
    assert np.abs(plain - WAVELET[0]).max() == pytest.approx(3 / 14, abs=0.02)
    np.testing.assert_allclose(robust, WAVELET[0], atol=0.01)


def test_the_inner_pursuit_finds_its_own_shapes(dictionary):
    truth = np.array([[3, -8.3, 1.0], [4, 9.4, -0.6]])
    target = tabulate(dictionary.shapes, truth, dictionary.width)[0]
    parts = inner_pursuit(target, dictionary.shapes, dictionary.shifted, 8, 0.02)
    np.testing.assert_allclose(parts, truth, atol=0.2)
    start = truth + np.array([0, 0.6, 0.2])
    np.testing.assert_allclose(optimise_wavelet(target, dictionary.shapes, start), truth, atol=5e-3)


def test_the_stepwise_projection_is_the_least_squares_fit():
    """Traces 20 samples apart make an atom overlap itself, and curves run off the ends of the shot records."""
    rng = np.random.default_rng(2)
    traces, recorded = make_traces(interval=20), np.ones(LENGTH, np.float32)
    recorded[250:270] = 0
    data = rng.standard_normal(LENGTH, np.float32) * recorded
    projection, atoms = Projection(data, recorded, 25, len(traces), WAVELET.shape[1]), []
    for curve in rng.uniform([0, -20, -9, 0.5, -1], [SAMPLES, 20, 9, 1, 1], (25, 5)):
        assert projection.add(traces, curve, WAVELET, 0.0) is not None
        atoms.append(plain_event(traces, curve) * recorded)
        basis = np.array(atoms, float).T / np.linalg.norm(atoms, axis=1)
        expected, (energy,), *_ = np.linalg.lstsq(basis, data)
        np.testing.assert_allclose(projection.coefficients, expected, atol=0.02)
        assert projection.energy == pytest.approx(energy, abs=0.1)
    left = data - basis @ expected
    assert np.linalg.norm(projection.residue - left) < 0.05 * np.linalg.norm(data - left)


def test_an_atom_that_spoils_the_conditioning_is_refused_and_leaves_no_trace():
    traces = make_traces()
    curve, twin, other = np.array([[70.0, 5, 0, 1, 0], [70.2, 5, 0, 1, 0], [30.0, 0, 0, 1, 0]])
    gram = np.corrcoef(plain_event(traces, curve), plain_event(traces, twin))
    data = plain_event(traces, curve) + plain_event(traces, other)
    loose, strict = (Projection(data, np.ones(LENGTH, np.float32), 2, 14, WAVELET.shape[1]) for _ in range(2))
    for projection in (loose, strict):
        projection.add(traces, curve, WAVELET, 0.0)
    assert loose.add(traces, twin, WAVELET, 0.8 / np.linalg.cond(gram)) is not None
    assert strict.add(traces, twin, WAVELET, 1.2 / np.linalg.cond(gram)) is None
    strict.add(traces, other, WAVELET, 0.0)
    assert strict.energy < 1e-5 * np.sum(data**2)


def test_windows_grow_in_number_but_not_in_size_and_their_tapers_sum_to_one():
    counts = []
    for shots in (120, 480):
        survey = Linear(shots=shots, samples=64).load()
        _, recording = record(survey, Continuous().schedule(survey, 0))
        windows, total = lateral_windows(recording, 20, 0.5), np.zeros(recording.blending.length)
        for window in windows:
            total[window.start : window.start + len(window.taper)] += window.taper
            assert 18 <= sum(len(run.shots) for run in window.runs) <= 25
        np.testing.assert_allclose(total, 1, atol=1e-6)
        counts.append(len(windows))
    assert counts[1] / counts[0] == pytest.approx(4, rel=0.12)
