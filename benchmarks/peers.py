"""The same work in MNE, SciPy and NumPy. As a script, a recipe: peers.py spectrogram|igt FOLDER OUT."""

import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import integrate, signal

RATE_HZ = 200
IGT_RATE_HZ = 256
SIZE = 224
Array = NDArray[np.float64]
Work = Callable[[], object]


def _zero_phase(rows: Array, rate_hz: int, order: int, kind: str, *edges_hz: float) -> Array:
    sections = signal.butter(order, np.squeeze(edges_hz), kind, fs=rate_hz, output="sos")
    return np.asarray(signal.sosfiltfilt(sections, rows, padlen=3 * order * len(edges_hz)))


def _filtered(rows: Array) -> Array:
    for hz in (20, 60, 80):
        rows = _zero_phase(rows, RATE_HZ, 2, "bandstop", hz - hz / 150, hz + hz / 150)
    return _zero_phase(rows, RATE_HZ, 4, "highpass", 0.5)


def _decibels(rows: Array) -> Array:
    hz, _, density = signal.spectrogram(rows, RATE_HZ, "hann", 1600, 1200, detrend=False)
    return np.asarray(10 * np.log10(np.maximum(density[..., (hz >= 0.5) & (hz <= 45), :], 1e-20)))


def _noise(*shape: int) -> Array:
    return np.random.default_rng(1).standard_normal(shape)


def filter_kernel() -> Work:
    return partial(_filtered, _noise(19, 600 * RATE_HZ))


def spectrogram_kernel() -> Work:
    return partial(_decibels, _noise(19, 600 * RATE_HZ))


def product_kernel() -> Work:
    return partial(np.matmul, _noise(64, 64), _noise(64, 20_000), out=_noise(64, 20_000))


def read_edf(file: Path) -> Work:
    import mne

    return partial(mne.io.read_raw_edf, file, preload=True, verbose="error")


def read_raw(reader: str, file: Path) -> Work:
    import mne

    return partial(getattr(mne.io, reader), str(file), preload=True, verbose="error")


def read_csv(file: Path) -> Work:
    import pandas

    return partial(pandas.read_csv, file, dtype=np.float32)


def _draw(file: Path, out: Path) -> None:
    """Like eegflow, it transforms each frame once for all window lengths and writes palette PNGs."""
    import matplotlib
    import mne
    from PIL import Image

    palette = matplotlib.colormaps["viridis"](np.arange(256), bytes=True)[:, :3].tobytes()
    raw = mne.io.read_raw_edf(file, verbose="error")
    rows = _filtered(raw.get_data(units="uV"))
    rows -= rows.mean(axis=0)
    for label, row in zip(raw.ch_names, rows):
        cells = _decibels(row)[::-1].astype(np.float32)
        for minutes in (120, 30, 15, 2):
            folder = out / f"{minutes}min" / file.stem
            folder.mkdir(parents=True, exist_ok=True)
            hops = 30 * minutes
            for window in range(row.size // (400 * hops)):
                frames = Image.fromarray(cells[:, window * hops : (window + 1) * hops - 3])
                pixels = np.asarray(frames.resize((SIZE, SIZE), Image.Resampling.BOX))
                low, high = np.percentile(pixels, [5, 95])
                image = Image.fromarray(np.clip((pixels - low) * (256 / (high - low)), 0, 255).astype(np.uint8))
                image.putpalette(palette)
                image.save(folder / f"{label}_TW{window + 1}.png", compress_level=1)


def _bands(rows: Array, order: int, *bands: tuple[str, float, float]) -> Array:
    for band in bands:
        rows = _zero_phase(rows, IGT_RATE_HZ, order, *band)
    return rows


def _measure_subject(subject: Path, out: Path) -> None:
    """The epochs and band powers of the igt recipe, without its study figures."""
    import pandas

    eeg = pandas.read_csv(subject / "EEG.csv").assign(Pz=0.0)
    scalp = eeg.drop(columns=["A1", "A2"]).sub((eeg["A1"] + eeg["A2"]) / 2, axis="index")
    rows = _bands(scalp.to_numpy().T, 3, ("bandpass", 0.5, 70), ("bandstop", 59.5, 60.5))
    centres = np.r_[np.rint(np.linspace(5, 175, 20) * IGT_RATE_HZ), pandas.read_csv(subject / "IGT.csv")["EEG sample"]]
    epochs = np.array([rows[:, centre - 512 : centre + 512] for centre in centres.astype(int)])
    powers = {}
    for name, low_hz, high_hz, filters in [
        ("noise-floor", 70, 128, [("bandstop", 59.5, 60.5), ("bandstop", 119.5, 120.5), ("bandpass", 70, 127)]),
        ("band-of-interest", 0.5, 16, [("bandpass", 0.5, 16)]),
    ]:
        hz, density = signal.periodogram(_bands(epochs, 5, *filters), IGT_RATE_HZ, detrend=False)
        band = (low_hz <= hz) & (hz <= high_hz)
        powers[name] = pandas.DataFrame(integrate.trapezoid(density[..., band], hz[band]), columns=scalp.columns).stack()
    (folder := out / subject.name).mkdir(parents=True)
    np.save(folder / "epochs.npy", epochs.astype(np.float32))
    pandas.concat(powers).to_csv(folder / "metrics.csv", float_format="%.7g")


if __name__ == "__main__":
    recipe, source, results = sys.argv[1:]
    with ProcessPoolExecutor() as pool:
        work = partial(_measure_subject if recipe == "igt" else _draw, out=Path(results))
        list(pool.map(work, sorted(Path(source).iterdir())))
