"""Seeded recordings at 200 Hz: red noise with an alpha rhythm and mains hum."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.signal import lfilter

RATE_HZ = 200
TEN_TWENTY = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split()


def _minute(channels: int, random: np.random.Generator) -> NDArray[np.float64]:
    time = np.arange(60 * RATE_HZ) / RATE_HZ
    red = lfilter([5], [1, -0.95], random.standard_normal((channels, time.size)))
    tones = np.sin(2 * np.pi * np.outer([10, 60], time))
    return np.asarray(red + random.uniform(0, 15, (channels, 2)) @ tones)


def edf(file: Path, minutes: int, channels: int = 19, seed: int = 0) -> Path:
    labels = TEN_TWENTY if channels == 19 else [f"EEG E{n + 1}" for n in range(channels)]
    fields: list[tuple[object, int]] = [(0, 8), ("X", 80), ("X", 80), ("01.01.20", 8), ("00.00.00", 8)]
    fields += [(256 * (channels + 1), 8), ("", 44), (60 * minutes, 8), (1, 8), (channels, 4)]
    fields += [(label, 16) for label in labels]
    for field in [("", 80), ("uV", 8), (-3276.8, 8), (3276.7, 8), (-32768, 8), (32767, 8), ("", 80), (RATE_HZ, 8), ("", 32)]:
        fields += [field] * channels
    random = np.random.default_rng(seed)
    file.parent.mkdir(exist_ok=True)
    with file.open("wb") as out:
        out.write("".join(str(value).ljust(width) for value, width in fields).encode())
        for _ in range(minutes):
            counts = np.round(10 * _minute(channels, random)).astype("<i2")
            out.write(counts.reshape(channels, 60, RATE_HZ).swapaxes(0, 1).tobytes())
    return file


def csv(file: Path, minutes: int) -> Path:
    random = np.random.default_rng(0)
    rows = np.hstack([_minute(19, random) for _ in range(minutes)])
    np.savetxt(file, rows.T, "%.4f", ",", header=",".join(TEN_TWENTY), comments="")
    return file
