#!/usr/bin/env python3
"""Opens what eegflow writes with other people's tools, and compares values and events.

Needs NumPy, SciPy, MNE, BioSig's save2gdf, and `npm install` in this folder.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import mne
import numpy as np
import numpy.typing as npt
from scipy.io import loadmat, savemat

Signal = npt.NDArray[Any]
Events = list[tuple[float, float, str]]

CI = Path(__file__).resolve().parent
LABELS = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split()
RATE_HZ = 200
SECONDS = 130  # the spectrogram recipe needs two minutes
EVENTS: Events = [(1.5, 0.0, "eyes closed"), (60.005, 2.5, "photic")]
FORMATS = ["npy", "csv", "edf", "set", "mat", "bids", "fif"]


def expect(holds: object, message: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {message}")


def run(*command: object) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    expect(done.returncode == 0, f"{' '.join(words)}\n{done.stdout}{done.stderr}")
    return done.stdout


def make_recording(path: Path) -> tuple[Signal, Signal]:
    """Saves an EEGLAB dataset with SciPy; returns its microvolts and ICA unmixing matrix."""
    random = np.random.default_rng(1)
    signal = random.normal(0, 20, (len(LABELS), RATE_HZ * SECONDS)).astype(np.float32)
    weights, sphere = random.normal(size=(5, len(LABELS))), random.normal(size=(len(LABELS),) * 2)
    events = [(text, onset * RATE_HZ + 1, length * RATE_HZ, n + 1.0) for n, (onset, length, text) in enumerate(EVENTS)]
    dataset = {
        "data": signal,
        "srate": float(RATE_HZ),
        "nbchan": float(len(LABELS)),
        "chanlocs": np.array([(label.upper(),) for label in LABELS], dtype=[("labels", object)]),
        "event": np.array(events, dtype=[(name, object) for name in ("type", "latency", "duration", "position")]),
        "icaweights": weights,
        "icasphere": sphere,
    }
    savemat(path, {"EEG": dataset}, appendmat=False, do_compression=True)
    return signal, weights @ sphere


def same_values(what: str, found: Signal, wanted: Signal, tolerance: float) -> None:
    expect(found.shape == wanted.shape, f"{what}: shape {found.shape}, wanted {wanted.shape}")
    error = float(np.abs(found - wanted).max())
    expect(error <= tolerance, f"{what}: off by {error}, allowed {tolerance}")


def same_events(what: str, found: Events) -> None:
    expect([event[2] for event in found] == [event[2] for event in EVENTS], f"{what}: events {found}")
    times = [np.array([event[:2] for event in events]) for events in (found, EVENTS)]
    same_values(f"{what}, event seconds", times[0], times[1], 1e-6)


def check_with_mne(what: str, raw: mne.io.BaseRaw, wanted: Signal, tolerance: float) -> None:
    expect(raw.ch_names == LABELS and raw.info["sfreq"] == RATE_HZ, f"{what}: {raw.info}")
    same_values(what, raw.get_data() * 1e6, wanted, tolerance)
    same_events(what, [(a["onset"], a["duration"], a["description"]) for a in raw.annotations])


def check_edf(path: Path, wanted: Signal) -> None:
    half_step = float(np.ptp(wanted, axis=1).max()) / 65535 / 2 + 1e-5
    check_with_mne(f"{path} in MNE", mne.io.read_raw_edf(path), wanted, half_step)
    header = json.loads(run("save2gdf", "-JSON", path))
    same_events(f"{path} in BioSig", [(e["POS"], e.get("DUR", 0), e["Description"]) for e in header["EVENT"]])
    with tempfile.TemporaryDirectory() as scratch:
        run("save2gdf", "-CSV", path, Path(scratch, "values.csv"))
        values = np.loadtxt(Path(scratch, "values.csv"), delimiter=",", skiprows=1).T
    # BioSig prints six digits.
    same_values(f"{path} in BioSig", values, wanted, half_step + 5e-4)


def check_set(path: Path, wanted: Signal) -> None:
    raw = mne.io.read_raw_eeglab(path, preload=True)
    check_with_mne(f"{path} in MNE", raw, wanted, 1e-5)
    events = loadmat(path, appendmat=False, simplify_cells=True)["EEG"]["event"]
    expect([event["position"] for event in events] == [1, 2], f"{path}: events {events}")
    right, nose, _ = raw.info["chs"][LABELS.index("Fp2")]["loc"][:3]
    expect(abs(np.degrees(np.arctan2(right, nose)) - 18) < 0.01, f"{path}: Fp2 is misplaced")


def check_fif(path: Path, wanted: Signal) -> None:
    raw = mne.io.read_raw_fif(path, preload=True)
    # The calibration of 1e-6 is a float32, good to 3e-9.
    check_with_mne(f"{path} in MNE", raw, wanted, 1e-6)
    right, nose, _ = raw.get_montage().get_positions()["ch_pos"]["Fp2"]
    expect(abs(np.degrees(np.arctan2(right, nose)) - 18) < 0.01, f"{path}: Fp2 is misplaced")


def check_fif_epochs(folder: Path) -> None:
    epochs = mne.read_epochs(folder / "rest-epo.fif")
    expect(epochs.ch_names == LABELS and epochs.tmin == -0.2, f"{folder}: {epochs}")
    same_values(f"{folder} epochs", epochs.get_data() * 1e6, np.load(folder / "rest/epochs.npy"), 1e-6)
    found = [(int(epochs[text].events[0, 0]), int(epochs[text].metadata["position"].iloc[0])) for *_, text in EVENTS]
    expect(found == [(300, 1), (12001, 2)], f"{folder}: epochs at {found}")


def check_mat(path: Path, wanted: Signal) -> None:
    struct = loadmat(path, simplify_cells=True)["eegStruct"]
    expect(list(struct["Labels"]) == [label.upper() for label in LABELS] and struct["Fs"] == RATE_HZ, f"{path}: labels or rate")
    same_values(str(path), struct["Data"].T, wanted, 0)


def check_bids(root: Path, wanted: Signal) -> None:
    (edf,) = root.glob("sub-*/eeg/*_eeg.edf")
    check_edf(edf, wanted)
    (table,) = root.glob("sub-*/eeg/*_events.tsv")
    rows = [line.split("\t") for line in table.read_text().splitlines()[1:]]
    same_events(str(table), [(float(row[0]), float(row[1]), row[2]) for row in rows])
    expect([row[3] for row in rows] == ["1", "2"], f"{table}: events {rows}")
    processed = root.parent.name == "run"
    expect(("_desc-spectrogram_" in edf.name) == processed, f"{edf}: desc- belongs to processed signals alone")
    modules = CI / "node_modules"
    if not processed:  # The older validator knows no desc-.
        run(modules / ".bin/bids-validator", root)
    schema_validator = modules / "bids-validator/dist/validator/bids-validator.js"
    run(modules / ".bin/deno", "run", "--no-config", "--allow-read", "--allow-env", schema_validator, root)


def check_folder(folder: Path, wanted: Signal) -> None:
    same_values(f"{folder} npy", np.load(folder / "rest.npy"), wanted, 0)
    names, *lines = (folder / "rest.csv").read_text().splitlines()
    expect(names.split(",") == [label.upper() for label in LABELS], f"{folder} csv: columns {names}")
    same_values(f"{folder} csv", np.loadtxt(lines, np.float32, delimiter=",").T, wanted, 0)
    check_edf(folder / "rest.edf", wanted)
    check_set(folder / "rest.set", wanted)
    check_mat(folder / "rest.mat", wanted)
    check_bids(folder / "bids", wanted)
    check_fif(folder / "rest_raw.fif", wanted)
    print(f"{folder.name}: {', '.join(FORMATS)} are read right")


def main() -> None:
    mne.set_log_level("ERROR")
    eegflow = CI.parent / "eegflow"
    with tempfile.TemporaryDirectory() as scratch:
        source, converted, processed = (Path(scratch, name) for name in ("rest.set", "convert", "run"))
        signal, unmixing = make_recording(source)
        for name in FORMATS:
            run(eegflow, "convert", source, converted, "--to", name)
        check_folder(converted, signal)
        mixing = loadmat(converted / "rest.set", appendmat=False, simplify_cells=True)["EEG"]["icawinv"]
        same_values("icawinv", mixing, np.linalg.pinv(unmixing), 1e-12)

        run(eegflow, "run", source, "--recipe", "spectrogram", "--direct", "--export", ",".join(FORMATS), "--out", processed)
        check_folder(processed, np.load(processed / "rest.npy"))

        recipe = Path(scratch, "cut.yaml")
        recipe.write_text("steps: [epochs]")
        run(eegflow, "run", source, "--recipe", recipe, "--direct", "--export", "fif", "--out", Path(scratch, "cut"))
        check_fif_epochs(Path(scratch, "cut"))


if __name__ == "__main__":
    main()
