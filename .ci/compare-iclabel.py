"""Gives our ONNX add-on and mne-icalabel the same components of real recordings. Start it with check-iclabel."""

import json
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import mne
import numpy as np
from harness import ROOT, expect, installation, passed, print_total, run
from mne_icalabel.iclabel import iclabel_label_components
from scipy import signal

SHARED = ROOT.parent / "shared"
# 30 channels at 128 Hz with positions of their own; 64 at 160 Hz and 19 at 500 Hz with standard ones.
RECORDINGS = [
    SHARED / "recordings/eeglab/eeglab_data.set",
    SHARED / "real-eeg/S001R04.edf",
    SHARED / "real-eeg/Subject08_2.edf",
]
MODEL = files("mne_icalabel") / "iclabel/network/assets/ICLabelNet.onnx"
CLASSES = ["brain", "muscle", "eye", "heart", "line-noise", "channel-noise", "other"]
# A percentage point: too little to matter to a label. components.json rounds to a tenth of it.
TOLERANCE = 0.01
# The first ica fits and labels by our rules; the second has ICLabel label the same components.
RECIPE = f"""
name: iclabel
export: [npy]
steps:
  - select: {{type: eeg}}
  - reference: {{}}
  - ica: {{reject: []}}
  - ica: {{fit: false, reject: [], model: {json.dumps(str(MODEL))}}}
"""


def read(path: Path) -> dict[str, Any]:
    return dict(json.loads(path.read_text()))


def their_probabilities(folder: Path) -> list[list[float]]:
    """mne-icalabel gets the signal, the positions and the unmixing matrix, and computes its own features."""
    facts = read(folder / "recording.json")
    rate = facts["samplingRate"]
    places = {channel["label"]: 0.095 * np.array(channel["position"]) for channel in facts["channels"]}
    # It leaves the band and the rate to its caller, so it gets those of docs/ica.md.
    edges, kind = ([1, 100], "bandpass") if rate > 213 else (1, "highpass")
    sections = signal.butter(4, edges, kind, fs=rate, output="sos")
    microvolts = signal.sosfiltfilt(sections, np.load(f"{folder}.npy").astype(float), padlen=6 * len(sections))
    step = max(1, int(rate // 250))
    # One recording ends in a dropout, which is no good data.
    end = min((round(bad["onset"] * rate) for bad in facts["badSegments"]), default=None)
    raw = mne.io.RawArray(1e-6 * microvolts[:, :end:step], mne.create_info(list(places), rate / step, "eeg"))
    raw.set_montage(mne.channels.make_dig_montage(places, coord_frame="head"))

    unmixing = np.load(folder / "ica-2/unmixing.npy").astype(float)
    ica = mne.preprocessing.ICA(method="infomax", fit_params={"extended": True})
    ica.current_fit, ica.info, ica.ch_names, ica.n_components_ = "raw", raw.info, raw.ch_names, len(unmixing)
    ica.pca_components_, ica.pca_explained_variance_ = unmixing, np.ones(len(unmixing))
    ica.unmixing_matrix_ = np.eye(len(unmixing))
    return list(iclabel_label_components(raw, ica, inplace=False, backend="onnx").tolist())


def compare(folder: Path) -> None:
    theirs = their_probabilities(folder)
    labelled = read(folder / "ica-2/components.json")
    expect(labelled["classifier"] == "iclabel", f"{folder.name} was not labelled by the add-on")
    ours = [[component["scores"][name] for name in CLASSES] for component in labelled["components"]]
    expect(len(ours) == len(theirs), f"{folder.name} has {len(ours)} components here and {len(theirs)} there")
    apart = np.abs(np.subtract(ours, theirs)).max(axis=1)
    expect(apart.max() <= TOLERANCE, f"component {apart.argmax() + 1} of {folder.name} differs by {apart.max():.4f}")
    passed(f"{folder.name}: the probabilities of {len(ours)} components are mne-icalabel's within {apart.max():.4f}")

    built_in = [component["label"] for component in read(folder / "ica/components.json")["components"]]
    pairs = [(label, CLASSES[int(np.argmax(row))]) for label, row in zip(built_in, theirs, strict=True)]
    removals = [(a not in ("brain", "other"), b not in ("brain", "other")) for a, b in pairs]
    print(
        f"    The built-in classifier gives ICLabel's label to {sum(a == b for a, b in pairs)} of {len(pairs)}."
        f" Both keep {removals.count((False, False))} and remove {removals.count((True, True))};"
        f" only the built-in one removes {removals.count((True, False))}, only ICLabel {removals.count((False, True))}."
    )


def main() -> None:
    mne.set_log_level("ERROR")
    home = installation()
    expect(any(home.glob("addons/*.jar")), "the ONNX add-on is not built; run mvn -Ponnx -DskipTests package")
    with TemporaryDirectory() as scratch:
        recipe, out = Path(scratch, "iclabel.yaml"), Path(scratch, "out")
        recipe.write_text(RECIPE)
        # The fit is too slow without the optimising compiler, which the harness turns off.
        command = ["sh", home / "bin/eegflow", "run", *RECORDINGS, "--recipe", recipe, "--direct", "--out", out]
        run(*command, env={"JAVA_TOOL_OPTIONS": ""})
        for recording in RECORDINGS:
            compare(out / recording.stem)
    print_total()


if __name__ == "__main__":
    main()
