"""Seeded recordings: red noise with an alpha rhythm and mains hum."""

import struct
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


def _minutes(count: int) -> Iterator[NDArray[np.float64]]:
    random = np.random.default_rng(0)
    return (_minute(len(TEN_TWENTY), random) for _ in range(count))


def fif(folder: Path, minutes: int) -> Path:
    raw = mne.io.read_raw_edf(edf(folder / "a.edf", minutes), verbose="error")
    raw.save(folder / "a_raw.fif", buffer_size_sec=1, overwrite=True, verbose="error")
    return folder / "a_raw.fif"


def persyst(folder: Path, minutes: int) -> Path:
    with (folder / "a.dat").open("wb") as out:
        for minute in _minutes(minutes):
            out.write(np.round(10 * minute.T).astype("<i2").tobytes())
    lines = ["[FileInfo]", "File=a.dat", "FileType=Interleaved", f"SamplingRate={RATE_HZ}", "HeaderLength=0"]
    lines += ["Calibration=0.1", f"WaveformCount={len(TEN_TWENTY)}", "DataType=0"]
    lines += ["[Patient]", "TestDate=01/01/2020", "TestTime=00:00:00", "BirthDate=01/01/90", "[ChannelMap]"]
    lines += [f"{label}={number}" for number, label in enumerate(TEN_TWENTY, 1)]
    (folder / "a.lay").write_text("\n".join(lines) + "\n")
    return folder / "a.lay"


def egi(folder: Path, minutes: int) -> Path:
    """With one event code, as the reader then scans the file for its events."""
    samples = 60 * minutes * RATE_HZ
    with (folder / "a.raw").open("wb") as out:
        out.write(struct.pack(">i6hi5hih", 4, 2020, 1, 1, 0, 0, 0, 0, RATE_HZ, len(TEN_TWENTY), 1, 0, 0, samples, 1))
        out.write(b"DIN1")
        for minute in _minutes(minutes):
            out.write(np.vstack([minute, np.arange(minute.shape[1]) == 100]).T.astype(">f4").tobytes())
    return folder / "a.raw"


def mff(folder: Path, minutes: int) -> Path:
    """Blocks of a second, and a gain for each channel."""
    (folder := folder / "a.mff").mkdir(exist_ok=True)
    count, size = len(TEN_TWENTY), 4 * RATE_HZ
    fields = [1, 20 + 8 * count, count * size, count, *range(0, count * size, size), *[RATE_HZ << 8 | 32] * count, 0]
    header = np.array(fields, "<i4").tobytes()
    with (folder / "signal1.bin").open("wb") as out:
        for minute in _minutes(minutes):
            for second in np.split(minute.astype("<f4"), 60, axis=1):
                out.write(header + second.tobytes())
                header = bytes(4)
    numbers = range(1, count + 1)
    gains = "".join(f'<ch n="{n}">1.00{n}</ch>' for n in numbers)
    sensors = "".join(
        f"<sensor><name/><number>{n}</number><type>0</type><x>{np.cos(n)}</x><y>{np.sin(n)}</y><z>{n / count}</z></sensor>"
        for n in numbers
    )
    for name, text in {
        "info": "<mffVersion>3</mffVersion><recordTime>2020-01-01T00:00:00.000000+00:00</recordTime>",
        "info1": "<generalInformation><fileDataType><EEG/></fileDataType></generalInformation><calibrations>"
        f"<calibration><type>GCAL</type><channels>{gains}</channels></calibration></calibrations>",
        "epochs": f"<epoch><beginTime>0</beginTime><endTime>{minutes * 60_000_000}</endTime>"
        f"<firstBlock>1</firstBlock><lastBlock>{60 * minutes}</lastBlock></epoch>",
        "sensorLayout": f"<name>Net</name><sensors>{sensors}</sensors>",
        "coordinates": f"<sensorLayout><sensors>{sensors}</sensors></sensorLayout>",
    }.items():
        (folder / f"{name}.xml").write_text(f"<{name}>{text}</{name}>")
    return folder


def xdf(folder: Path, minutes: int) -> Path:
    """Chunks of a second, with a time stamp on every sample."""

    def chunk(tag: int, content: bytes) -> bytes:
        return struct.pack("<BIH", 4, len(content) + 2, tag) + content

    count, stream = len(TEN_TWENTY), struct.pack("<I", 1)
    channels = "".join(f"<channel><label>{label}</label><unit>microvolts</unit></channel>" for label in TEN_TWENTY)
    about = (
        f"<info><name>Amp</name><type>EEG</type><channel_count>{count}</channel_count><nominal_srate>{RATE_HZ}"
        f"</nominal_srate><channel_format>float32</channel_format><desc><channels>{channels}</channels></desc></info>"
    )
    samples = np.zeros(60 * RATE_HZ, [("stamp_bytes", "u1"), ("stamp", "<f8"), ("values", "<f4", count)])
    samples["stamp_bytes"] = 8
    with (folder / "a.xdf").open("wb") as out:
        out.write(b"XDF:" + chunk(1, b"<info><version>1.0</version></info>") + chunk(2, stream + about.encode()))
        for number, minute in enumerate(_minutes(minutes)):
            samples["stamp"], samples["values"] = 60 * number + np.arange(samples.size) / RATE_HZ, minute.T
            for second in np.split(samples, 60):
                out.write(chunk(3, stream + struct.pack("<BI", 4, RATE_HZ) + second.tobytes()))
    return folder / "a.xdf"


def igt_subject(folder: Path, seed: int) -> None:
    """As the igt recipe reads them, at 256 Hz, the rows last 18 minutes and hold 200 decisions."""
    labels = [label for label in TEN_TWENTY if label != "Pz"] + ["Fpz", "A1", "A2"]
    random = np.random.default_rng(seed)
    rows = np.hstack([_minute(len(labels), random) for _ in range(23)]) + random.uniform(-300, 300, (len(labels), 1))
    folder.mkdir(parents=True)
    np.savetxt(folder / "EEG.csv", rows.T, "%.1f", ",", header=",".join(labels), comments="")
    decisions = [np.linspace(48_000, rows.shape[1] - 1000, 200), 2000 + 50 * random.integers(-3, 4, 200).cumsum()]
    np.savetxt(folder / "IGT.csv", np.transpose(decisions), "%d", ",", header="EEG sample,balance", comments="")
