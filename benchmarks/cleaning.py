"""Measures how well recipes clean. It needs the folder ../shared, NumPy, SciPy and MNE.

  cleaning.py real [RECIPE...]             real recordings, with known things added
  cleaning.py seeds FIRST LAST [RECIPE...]  simulated recordings, against their true signal

A RECIPE may carry settings, as in clean,heart.enabled=false. EEGFLOW names another launcher.
"""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import mne
import numpy as np
from numpy.typing import NDArray
from scipy import signal

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
sys.path.insert(0, str(SHARED / "tools"))
import cleaning_bench as bench  # noqa: E402

Array = NDArray[np.float64]
SITES = {label.lower(): site for label, site in bench.positions().items()}
NEW_NAMES = {"T3": "T7", "T4": "T8", "T5": "P7", "T6": "P8"}
FILTER_ONLY = """name: filter-only
steps:
  - select: {}
  - highpass: {cutoff: 0.5, order: 5}
  - lowpass: {cutoff: 80, order: 5}
"""


@dataclass(frozen=True)
class Eeg:
    uv: Array
    labels: list[str]
    rate: int

    def row(self, label: str) -> int:
        return [known.lower() for known in self.labels].index(label.lower())

    def sites(self) -> Array:
        return np.array([SITES[label.lower()] for label in self.labels])

    def plus(self, added: Array) -> "Eeg":
        return replace(self, uv=self.uv + added)


def run(recipe: str, files: list[Path], work: Path) -> Path:
    name, *settings = recipe.split(",")
    out = Path(tempfile.mkdtemp(dir=work))
    command = [os.environ.get("EEGFLOW", ROOT / "eegflow"), "run", *files, "--recipe", name, "--direct"]
    command += ["--export", "npy", "--out", out, *(f"--set={setting}" for setting in settings)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{recipe} failed: {done.stderr[-1000:]}")
    return out


def result(out: Path, name: str, labels: list[str]) -> Array:
    """The named channels of a result, average-referenced."""
    written = [c["label"].lower() for c in json.loads((out / name / "recording.json").read_text())["channels"]]
    uv = np.load(out / f"{name}.npy")[[written.index(label.lower()) for label in labels]].astype(float)
    return uv - uv.mean(0)


def eeg_of(raw: mne.io.BaseRaw) -> Eeg:
    labels = [NEW_NAMES.get(name.removeprefix("EEG "), name.removeprefix("EEG ")) for name in raw.ch_names]
    rows = [row for row, label in enumerate(labels) if label.lower() in SITES]
    return Eeg(1e6 * raw.get_data(rows), [labels[row] for row in rows], round(raw.info["sfreq"]))


def locked(uv: Array, samples: list[int], before: int, after: int) -> Array:
    return np.mean([uv[:, t - before : t + after] for t in samples if before <= t <= uv.shape[1] - after], 0)


def blink_samples(eeg: Eeg) -> list[int]:
    front = bench.band(eeg.uv[eeg.row("FPz")] - eeg.uv.mean(0), eeg.rate, 1, 10)
    peaks = signal.find_peaks(front, height=75, distance=eeg.rate // 2)[0]
    return [int(t) for t in peaks if eeg.rate < t < len(front) - eeg.rate]


def real_blinks(source: Eeg, target: Eeg) -> Array:
    """Each of the source's blinks at FPz, every 5 s, with their mean map carried over by splines."""
    peaks, half = blink_samples(source), source.rate // 2
    uv = bench.band(source.uv, source.rate, 0.1, 15)
    mean = locked(uv, peaks, half, half)
    field = mean[:, half] - mean[:, : half // 2].mean(1)
    spline = mne.channels.interpolation._make_interpolation_matrix(source.sites(), target.sites())
    added = np.zeros(target.uv.shape[1])
    for index, at in enumerate(range(2 * target.rate, len(added) - 2 * target.rate, 5 * target.rate)):
        course = uv[source.row("FPz"), peaks[index % len(peaks)] - half :][: 2 * half]
        course = (course - course[: half // 2].mean()) * signal.windows.tukey(2 * half, 0.5)
        added[at : at + target.rate] += signal.resample_poly(course, target.rate, source.rate)
    return np.outer(spline @ field / field[source.row("FPz")], added)


def discharges(eeg: Eeg, site: str, degrees: float, uv: float, onsets: Array) -> Array:
    """Triangular spikes of 60 ms, each followed by a slow wave, with a Gaussian field around a site."""
    t = np.arange(eeg.uv.shape[1]) / eeg.rate
    course = np.zeros_like(t)
    for onset in onsets:
        course += np.interp(t - onset, [-0.02, 0, 0.04], [0, 1, 0])
        course += 0.6 * np.sin(np.pi * np.clip((t - onset - 0.05) / 0.24, 0, 1))
    angle = np.degrees(np.arccos(np.clip(eeg.sites() @ SITES[site.lower()], -1, 1)))
    return -uv * np.outer(np.exp(-0.5 * (angle / degrees) ** 2), course)


def real(recipes: list[str], work: Path) -> dict[str, dict[str, float]]:
    sample_file = SHARED / "recordings/eeglab/eeglab_data.set"
    rest_file = SHARED / "recordings/edf/Subject00_1.edf"
    raw = mne.io.read_raw_eeglab(sample_file, verbose="error")
    sample, rest = eeg_of(raw), eeg_of(mne.io.read_raw_edf(rest_file, verbose="error"))
    squares = [round(a["onset"] * sample.rate) for a in raw.annotations if a["description"] == "square"]
    single = 4.3 + 8.7 * np.arange(20)
    train = 60 + np.arange(24) / 3
    kinds = {
        "temporal spikes": ("T7", 30, 100, single),
        "central spikes": ("C3", 30, 100, single),
        "frontopolar spikes": ("Fp1", 30, 100, single),
        "one-channel spikes": ("P4", 1, 100, single),
        "3 Hz spike-and-wave": ("Fz", 50, 250, train),
    }
    scenes = {"rest": rest, "blinks": rest.plus(real_blinks(sample, rest))}
    for base in ("rest", "blinks"):
        for index, kind in enumerate(kinds.values()):
            scenes[f"{base}{index}"] = scenes[base].plus(discharges(rest, *kind))
    for name, scene in scenes.items():
        bench.write_edf(work / f"{name}.edf", scene.uv, scene.labels, scene.rate)
    files = [sample_file, rest_file, *(work / f"{name}.edf" for name in scenes)]
    (work / "filter.yaml").write_text(FILTER_ONLY)
    plain = run(str(work / "filter.yaml"), files, work)

    def measure(out: Path) -> dict[str, float]:
        def of(folder: Path, name: str) -> Array:
            return result(folder, name, rest.labels)

        def power(uv: Array) -> float:
            return float(bench.band(uv, rest.rate).var())

        figures = sample_figures(sample, squares, *(result(o, "eeglab_data", sample.labels) for o in (plain, out)))
        own = [result(o, "Subject00_1", [label_in_file(label) for label in rest.labels]) for o in (plain, out)]
        figures["clean recording changed, %"] = 100 * power(own[1] - own[0]) / power(own[0])
        left, added = (power(of(o, "blinks") - of(o, "rest")) for o in (out, plain))
        figures["added blinks removed, % of power"] = 100 * (1 - left / added)
        for base, suffix in (("rest", ""), ("blinks", " among blinks")):
            for index, (name, (site, _, _, onsets)) in enumerate(kinds.items()):
                peaks = np.rint(onsets * rest.rate).astype(int)
                kept, whole = (
                    (of(o, f"{base}{index}") - of(o, base))[rest.row(site), peaks].mean() for o in (out, plain)
                )
                figures[f"{name}{suffix} kept, %"] = 100 * kept / whole
        return figures

    return {recipe: measure(run(recipe, files, work)) for recipe in recipes}


def label_in_file(label: str) -> str:
    return {new: old for old, new in NEW_NAMES.items()}.get(label, label)


def sample_figures(eeg: Eeg, squares: list[int], plain: Array, cleaned: Array) -> dict[str, float]:
    back = [row for row, label in enumerate(eeg.labels) if label[0] in "PO"]
    occipital = [row for row, label in enumerate(eeg.labels) if label[0] == "O"]
    blinks, responses, alpha = [], [], []
    for uv in (plain, cleaned):
        blinks.append(locked(uv, blink_samples(eeg), eeg.rate // 2, eeg.rate // 2)[eeg.row("FPz")])
        responses.append(locked(bench.band(uv[back], eeg.rate), squares, eeg.rate // 5, 4 * eeg.rate // 5))
        hz, density = signal.welch(uv[occipital], eeg.rate, nperseg=2 * eeg.rate)
        alpha.append(density[:, (hz >= 8) & (hz <= 13)].sum())
    return {
        "blink average at FPz, fall of its largest value, %": 100 * (1 - abs(blinks[1]).max() / abs(blinks[0]).max()),
        "blink average at FPz, fall from peak to peak, %": 100 * (1 - np.ptp(blinks[1]) / np.ptp(blinks[0])),
        "response to square, least correlation": min(np.corrcoef(a, b)[0, 1] for a, b in zip(*responses)),
        "occipital alpha change, dB": 10 * np.log10(alpha[1] / alpha[0]),
    }


def seeds(first: int, last: int, recipes: list[str], work: Path) -> dict[str, dict[str, float]]:
    numbers = range(first, last + 1)
    for seed in numbers:
        bench.make(seed, work / str(seed))
        (work / str(seed) / "dirty.edf").rename(work / f"{seed}.edf")
    table = {}
    for recipe in recipes:
        out = run(recipe, [work / f"{seed}.edf" for seed in numbers], work)
        scores = []
        for seed in numbers:
            bad = json.loads((out / str(seed) / "recording.json").read_text())["badChannels"]
            scores.append(bench.score(work / str(seed), np.load(out / f"{seed}.npy"), bad))
            print(recipe, scores[-1], file=sys.stderr)
        names = ("snrDb", "snrCleanDb", "alphaErrDb", "mainsPeakDb", "badPrecision", "badRecall")
        size = {name: abs if name == "mainsPeakDb" else float for name in names}
        table[recipe] = {name: float(np.mean([size[name](score[name]) for score in scores])) for name in names}
        table[recipe]["worst snrDb"] = min(score["snrDb"] for score in scores)
    return table


def main(args: list[str]) -> None:
    both = ["clean", "resting-state"]
    with tempfile.TemporaryDirectory() as work:
        if args[:1] == ["real"]:
            table = real(args[1:] or both, Path(work))
        elif args[:1] == ["seeds"] and len(args) >= 3:
            table = seeds(int(args[1]), int(args[2]), args[3:] or both, Path(work))
        else:
            sys.exit(__doc__)
    print("| |", " | ".join(table), "|")
    for name in next(iter(table.values())):
        print(f"| {name} |", " | ".join(f"{column[name]:.3f}" for column in table.values()), "|")


if __name__ == "__main__":
    main(sys.argv[1:])
