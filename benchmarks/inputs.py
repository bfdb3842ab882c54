"""Seeded recordings: red noise with an alpha rhythm and mains hum."""

from collections.abc import Iterator
from pathlib import Path

import mne
import numpy as np
from numpy.typing import NDArray
from scipy.signal import lfilter
from scipy.spatial.distance import cdist

RATE_HZ = 200
TEN_TWENTY = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split()


def _minute(channels: int, random: np.random.Generator) -> NDArray[np.float64]:
    time = np.arange(60 * RATE_HZ) / RATE_HZ
    red = lfilter([5], [1, -0.95], random.standard_normal((channels, time.size)))
    tones = np.sin(2 * np.pi * np.outer([10, 60], time))
    return np.asarray(red + random.uniform(0, 15, (channels, 2)) @ tones)


def edf(file: Path, minutes: int, channels: int = 19, seed: int = 0) -> Path:
    labels = TEN_TWENTY if channels == 19 else [f"EEG E{n + 1}" for n in range(channels)]
    random = np.random.default_rng(seed)
    return _write_edf(file, labels, minutes, (_minute(channels, random) for _ in range(minutes)))


def long_edfs(folder: Path) -> list[Path]:
    """Four recordings of 2 h."""
    return [edf(folder / f"{seed}.edf", minutes=120, seed=seed) for seed in range(4)]


def scalp_edf(file: Path, minutes: int, seed: int) -> Path:
    """32 channels that share bursting sources, since cleaning rejects channels that are unlike all others."""
    sites = mne.channels.make_standard_montage("biosemi32").get_positions()["ch_pos"]
    random = np.random.default_rng(seed)
    electrodes = np.array([site / np.linalg.norm(site) for site in sites.values()])
    sources = electrodes + random.normal(0, 0.2, electrodes.shape)
    maps = np.exp(-cdist(electrodes, sources, "sqeuclidean"))

    def minute() -> NDArray[np.float64]:
        bursts = random.lognormal(-1, 0.4, (len(sites), 120)).repeat(RATE_HZ // 2, axis=1)
        return np.asarray(maps @ (bursts * _minute(len(sites), random)) + random.standard_normal(bursts.shape))

    return _write_edf(file, list(sites), minutes, (minute() for _ in range(minutes)))


def _write_edf(file: Path, labels: list[str], minutes: int, signal: Iterator[NDArray[np.float64]]) -> Path:
    channels = len(labels)
    fields: list[tuple[object, int]] = [(0, 8), ("X", 80), ("X", 80), ("01.01.20", 8), ("00.00.00", 8)]
    fields += [(256 * (channels + 1), 8), ("", 44), (60 * minutes, 8), (1, 8), (channels, 4)]
    fields += [(label, 16) for label in labels]
    for field in [("", 80), ("uV", 8), (-3276.8, 8), (3276.7, 8), (-32768, 8), (32767, 8), ("", 80), (RATE_HZ, 8), ("", 32)]:
        fields += [field] * channels
    file.parent.mkdir(exist_ok=True)
    with file.open("wb") as out:
        out.write("".join(str(value).ljust(width) for value, width in fields).encode())
        for minute in signal:
            counts = np.round(10 * minute).astype("<i2")
            out.write(counts.reshape(channels, 60, RATE_HZ).swapaxes(0, 1).tobytes())
    return file


def csv(file: Path, minutes: int) -> Path:
    random = np.random.default_rng(0)
    rows = np.hstack([_minute(19, random) for _ in range(minutes)])
    np.savetxt(file, rows.T, "%.4f", ",", header=",".join(TEN_TWENTY), comments="")
    return file


def igt_subject(folder: Path, seed: int) -> None:
    """As the igt recipe reads them, at 256 Hz, the rows last 18 minutes and hold 200 decisions."""
    labels = [label for label in TEN_TWENTY if label != "Pz"] + ["Fpz", "A1", "A2"]
    random = np.random.default_rng(seed)
    rows = np.hstack([_minute(len(labels), random) for _ in range(23)]) + random.uniform(-300, 300, (len(labels), 1))
    folder.mkdir(parents=True)
    np.savetxt(folder / "EEG.csv", rows.T, "%.1f", ",", header=",".join(labels), comments="")
    decisions = [np.linspace(48_000, rows.shape[1] - 1000, 200), 2000 + 50 * random.integers(-3, 4, 200).cumsum()]
    np.savetxt(folder / "IGT.csv", np.transpose(decisions), "%d", ",", header="EEG sample,balance", comments="")
