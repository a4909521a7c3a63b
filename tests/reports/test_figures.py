import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

from reports.figures import curves, leakage, seismic
from reports.figures.colours import looks
from reports.figures.style import spanning, styled

RNG = np.random.default_rng(0)
CLEAN, NOISE = RNG.standard_normal((2, 24, 100)).astype(np.float32)


def gather(**errors):
    return seismic.Gather({"clean": CLEAN}, 0.004, "Shot", errors)


def shown(figure):
    return {axes.get_title("left").replace("\n", " "): axes.images[0].get_array().T for axes in figure.axes[:-1]}


def test_errors_share_a_stated_gain_that_shows_the_smallest():
    panels = shown(seismic.panels(gather(small=CLEAN / 30, large=CLEAN / 4), ""))
    assert list(panels) == ["(a) clean", "(b) small ×20", "(c) large ×20"]
    clean, small, large = panels.values()
    assert np.allclose(small, clean * 20 / 30, atol=1e-5) and np.allclose(large, clean * 5, atol=1e-5)


def test_the_clip_and_the_gains_are_as_asked():
    panels = shown(seismic.panels(gather(error=NOISE), "", clip=80, time_gain=2, error_gain=3))
    assert (np.abs(panels["(a) clean"]) > 1).mean() == pytest.approx(0.2, abs=0.002)
    gain = panels["(a) clean"] / CLEAN
    assert np.allclose(gain[:, 99] / gain[:, 49], 4, rtol=1e-4)
    assert np.allclose(panels["(b) error ×3"], 3 * gain * NOISE, atol=1e-4)


def test_a_plane_wave_lies_at_its_frequency_and_wavenumber():
    wave = np.cos(2 * np.pi * (25 * 0.004 * np.arange(100) + 0.25 * np.arange(24)[:, None]))
    (image,) = seismic.spectra(seismic.Gather({"wave": wave}, 0.004, "Shot"), "").axes[0].images
    (left, right, bottom, top), values = image.get_extent(), image.get_array()
    row, column = (np.array(np.unravel_index(values.argmax(), values.shape)) + 0.5) / values.shape
    assert (left + column * (right - left), top + row * (bottom - top)) == pytest.approx((0.25, 25))


def test_local_similarity_finds_where_signal_leaks():
    assert np.allclose(leakage.local_similarity(CLEAN, -3 * CLEAN), 1, atol=0.01)
    found = leakage.local_similarity(CLEAN, NOISE + CLEAN * (np.arange(100) >= 50))
    # Where the noise holds as much signal as noise, the two have a correlation of 1/√2.
    assert found[:, :30].mean() < 0.1 and found[:, 70:].mean() == pytest.approx(0.5**0.5, abs=0.05)


def test_the_smooth_ratio_solves_the_equation_of_shaping():
    def box(size, length):
        padded = np.pad(np.eye(size), ((length // 2, length // 2), (0, 0)), "symmetric")
        return sum(padded[start : start + size] for start in range(length)) / length

    a, b = (values[:8, :30].astype(float) for values in (CLEAN, NOISE))
    smoothing = np.linalg.matrix_power(np.kron(*map(box, a.shape, leakage.SMOOTHING)), 2)
    scale = np.mean(a**2) * np.eye(a.size)
    exact = np.linalg.solve(scale + smoothing @ (np.diag(a.ravel() ** 2) - scale), smoothing @ (a * b).ravel())
    assert np.allclose(leakage.smooth_ratio(b, a).ravel(), exact, atol=1e-3)


def test_plug_ins_have_colours_of_their_own():
    names = ["wiener", "fk", *(f"mine_{number}" for number in range(8))]
    options = looks(dict(zip(names, names, strict=True)))
    assert len({look["color"] for look in options.values()}) == len(names)
    assert looks({"b": "mine_0", "a": "irr"})["b"] == options["mine_0"]


def test_a_log_axis_that_holds_one_power_of_ten_labels_more_than_that():
    figure = curves.time_by_size([50, 800], {"svd": np.array([1.0, 2.0])})
    labels = {label.get_text() for label in figure.axes[0].get_xticklabels(which="both")}
    assert {"50", "100", "200", "500"} <= labels


def test_a_log_axis_between_round_numbers_still_has_labels():
    figure = curves.time_by_size([21, 40], {"svd": np.array([1.0, 2.0])})
    assert {"30", "40"} <= {label.get_text() for label in figure.axes[0].get_xticklabels(which="both")}


def test_the_clock_never_runs_backwards_and_ends_at_the_score():
    history = np.array([[1, 5, 1, 0.1], [2, 8, 1, 0.35], [3, 9, 1, 0.3], [4, 10, 1, 0.4]])
    (line,) = curves.by_clock({"case": {"fk": history}}, {"fk": "fk"}).axes[0].lines
    assert list(line.get_xdata()) == [0.1, 0.3, 0.3, 0.4]


@pytest.mark.parametrize(("columns", "millimetres"), [(1, 85), (2, 175)])
def test_figures_have_a_journals_width_and_legible_type_within_it(columns, millimetres):
    trials = pd.DataFrame(
        {"contender": name, "method": name, "case": case, "seed": 0, "status": "ok", "q_db": ratio, "ratio": ratio}
        for name in ("wiener", "a method with a very long name", "fk")
        for case in ("mobil continuous noise_db=15", "dithered")
        for ratio in (2, 4)
    )
    for figure in (
        spanning(columns, curves.by_key, trials, "ratio"),
        spanning(columns, seismic.panels, gather(one=NOISE / 9, two=NOISE), "A title"),
    ):
        with styled():
            figure.draw_without_rendering()
            box = figure.get_tightbbox()
        assert 25.4 * figure.get_figwidth() == pytest.approx(millimetres)
        assert min(text.get_fontsize() for text in figure.findobj(Text) if text.get_text()) >= 7
        assert box.x0 >= 0 and box.x1 <= figure.get_figwidth() and box.y0 >= 0 and box.y1 <= figure.get_figheight()
