#!/usr/bin/python3
"""Runs the examples against one `serve`, and reads its results with Confluent's JavaScript client.

The inputs are sine waves, so every expected value has a closed form.
Needs the packages in packages.txt, and `npm install` in this folder.
"""

import base64
import hashlib
import json
import math
import os
import struct
import sys
import uuid
from pathlib import Path
from typing import Any

from confluent_kafka import Producer
from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer
from harness import CI, ROOT, expect, free_port, get, installation, passed, print_total, processes, run

Record = dict[str, Any]

RATE_HZ = 256
WAVES = {"Fp1": (10, 6), "Fp2": (-10, 6), "O1": (20, 10), "O2": (-20, 10)}  # as in examples/python/feed.py
FEED_SECONDS = 125
FILE_SECONDS = 8
FILE_RECIPE = "{name: outside, steps: [{reference: {to: average}}, {epochs: {every: 2s, before: 0s, after: 2s}}], export: [npy]}"
# By then the high-pass has settled to under 1e-4 of the signal. The notches take less than 0.01% at 10 Hz.
SETTLED_SECONDS = 10
POWER_TOLERANCE = 1e-3
SAMPLE_TOLERANCE_UV = 1e-5  # float32 at 20 uV
SCHEMAS_CLASS_PATH = ["eegflow-schemas", "avro", "kafka-clients", "jackson-core", "jackson-databind", "jackson-annotations", "slf4j-api"]
TOPICS = ["metrics", "spectrograms", "recordings", "epochs", "attachments", "audit", "jobs", "dead-letters"]


def wave(label: str, sample: int) -> float:
    amplitude, hz = WAVES[label]
    return amplitude * math.sin(2 * math.pi * hz * sample / RATE_HZ)


def submit_file(bootstrap: str, registry_url: str) -> None:
    """Uploads a CSV in two parts as docs/topics.md says, and then a record that is not Avro."""
    # The average reference must take the common 5 uV out again.
    rows = [",".join(f"{wave(label, i) + 5:.9f}" for label in WAVES) for i in range(FILE_SECONDS * RATE_HZ)]
    content = "\n".join([",".join(WAVES), *rows, ""]).encode()
    bodies: list[Record] = [
        {"file": "waves.csv", "offset": 0, "content": content[:1000]},
        {"file": "waves.csv", "offset": 1000, "content": content[1000:]},
        {"file": "waves.csv", "uploads": {"waves.csv": hashlib.sha256(content).hexdigest()}, "recipe": FILE_RECIPE,
         "settings": [], "name": "", "recording": None, "samplingRate": float(RATE_HZ), "sidecars": {},
         "batchId": "", "batchSize": 1, "force": False},
    ]
    registry = CachedSchemaRegistryClient({"url": registry_url})
    _, schema, _ = registry.get_latest_schema("eeg.submissions-value")
    producer = Producer({"bootstrap.servers": bootstrap, "enable.idempotence": True})
    producer.produce("eeg.submissions", key="waves", value=b"Patient-Marker")
    run_id = str(uuid.uuid4())
    for body in bodies:
        # This call registers the schema again, in Python's own spelling, as most producers do.
        record = {"runId": run_id, "submitter": "check", "body": body}
        producer.produce("eeg.submissions", key="waves",
                         value=MessageSerializer(registry).encode_record_with_schema("eeg.submissions", schema, record))
    expect(producer.flush(60) == 0, "the submission was not delivered")


def check_power(client: str, band_hz: int, rows: list[tuple[float, str, float]]) -> None:
    """A sine's power is half its amplitude squared, and all of it is in one band."""
    wanted = [(float(end), label) for end in range(2, FEED_SECONDS + 1) for label in WAVES]
    expect([row[:2] for row in rows] == wanted, f"{client} did not get each channel once a second, in order")
    for seconds, label, value in rows:
        amplitude, hz = WAVES[label]
        power = amplitude**2 / 2
        expect(seconds < SETTLED_SECONDS or abs(value - (power if hz == band_hz else 0)) <= POWER_TOLERANCE * power,
               f"{client} read {value} uV^2 around {band_hz} Hz for {label} at {seconds} s")
    passed(f"{client} reads {len(rows)} band powers of the Python feed, and they are those of its sines")


def printed_rows(text: str) -> list[tuple[float, str, float]]:
    return [(float(cells[1]), cells[2], float(cells[3])) for cells in (line.split("\t") for line in text.splitlines())]


def check_samples(what: str, encoded: str, first: int) -> int:
    """Gives the number of samples in each channel."""
    values = [value for (value,) in struct.iter_unpack("<f", base64.b64decode(encoded))]
    length = len(values) // len(WAVES)
    wanted = [wave(label, first + i) for label in WAVES for i in range(length)]
    error = max(abs(got - want) for got, want in zip(values, wanted, strict=True))
    expect(error <= SAMPLE_TOLERANCE_UV, f"{what} is {error} uV off")
    return length


def check_feed_results(topics: dict[str, list[Record]]) -> None:
    values = [one for record in topics["metrics"] for one in record["values"]]
    check_power("JavaScript", 10, [(one["seconds"], one["channel"], one["value"]) for one in values if one["metric"] == "alpha"])
    rms = [one["value"] * math.sqrt(2) / abs(WAVES[one["channel"]][0]) for one in values if one["metric"] == "rms"]
    expect(len(rms) == FEED_SECONDS * len(WAVES) and all(abs(share - 1) < 1e-5 for share in rms), "rms is not amplitude / sqrt 2")
    pictures = topics["spectrograms"]
    expect([(one["channel"], one["onset"], one["duration"]) for one in pictures] == [(label, 0, 120) for label in WAVES],
           "there is not one spectrogram of the first 2 minutes for each channel")
    for picture in pictures:
        png = base64.b64decode(picture["content"])
        expect(png[1:4] == b"PNG" and struct.unpack(">II", png[16:24]) == (224, 224), "a spectrogram is no PNG of 224 x 224")
    passed("JavaScript reads the feed's signal quality and spectrograms")


def check_file_results(topics: dict[str, list[Record]]) -> None:
    bodies = [next(iter(record["body"].items())) for record in topics["recordings"] if record["origin"]["recording"] == "waves"]
    (first, header), *chunks, (last, end) = bodies
    expect((first, last) == ("org.eegflow.avro.SignalHeader", "org.eegflow.avro.SignalEnd"), f"the signal runs from {first} to {last}")
    expect([one["label"] for one in header["channels"]] == list(WAVES) and header["reference"] == "average", f"the header is {header}")
    samples = sum(check_samples("the signal", chunk["samples"], chunk["firstSample"]) for _, chunk in chunks)
    expect(samples == end["samples"] == FILE_SECONDS * RATE_HZ, f"the signal has {samples} samples")
    lengths = [check_samples("an epoch", one["samples"], (one["number"] - 1) * 2 * RATE_HZ) for one in topics["epochs"]]
    expect(lengths == [2 * RATE_HZ] * (FILE_SECONDS // 2), f"the epochs have {lengths} samples")
    passed("JavaScript reads the signal and epochs of a file that Python submitted")


def check_reports(topics: dict[str, list[Record]]) -> None:
    states = {job["name"]: job["state"] for job in topics["jobs"]}
    expect(states == {"bed-1": "done", "waves": "done"}, f"the jobs are {states}")
    submitters = {event["user"] for event in topics["audit"] if event["action"] == "submitted"}
    expect(submitters == {"example", "check"}, f"the audit trail names {submitters}")
    letters = topics["dead-letters"]
    expect([one["topic"] for one in letters] == ["eeg.submissions"] and "Marker" not in json.dumps(letters), f"the dead letters are {letters}")
    passed("JavaScript reads job states, audit events and a dead letter")


def schemas_class_path(home: Path) -> str:
    return os.pathsep.join(str(next((home / "lib").glob(f"{name}-[0-9]*.jar"))) for name in SCHEMAS_CLASS_PATH)


def main() -> None:
    home = installation()
    port, kafka_port, registry_port = free_port(), free_port(), free_port()
    bootstrap, registry = f"127.0.0.1:{kafka_port}", f"http://127.0.0.1:{registry_port}"
    where = ["--bootstrap", bootstrap, "--registry", registry]
    count = (FEED_SECONDS - 1) * len(WAVES)
    with processes() as started:
        started.start("serve", home / "bin/eegflow", "serve", "--data", started.folder / "data",
                      "--port", port, "--kafka-port", kafka_port, "--registry-port", registry_port)
        started.wait_until("serve is ready", lambda: get(f"http://127.0.0.1:{port}/health/ready") is not None)
        run(sys.executable, ROOT / "examples/python/feed.py", *where, "--seconds", FEED_SECONDS, "--speed", 1000)
        submit_file(bootstrap, registry)
        check_power("Python", 10, printed_rows(run(sys.executable, ROOT / "examples/python/consume.py", *where, "--count", count)))
        java = run("java", "-cp", schemas_class_path(home), ROOT / "examples/java/PrintMetric.java", bootstrap, registry, "theta", count)
        check_power("Java", 6, printed_rows(java))

        def both_ended() -> bool:
            jobs = json.loads(run(home / "bin/eegflow", "jobs", "--json", *where))
            return [job["state"] in ("done", "skipped", "failed") for job in jobs] == [True, True]

        started.wait_until("both jobs have ended", both_ended)
        lines = run("node", CI / "read-topics.mjs", bootstrap, registry, *(f"eeg.{topic}" for topic in TOPICS)).splitlines()
    records = [json.loads(line) for line in lines]
    for record in records:
        origin = record["value"].get("origin")
        expect(origin is None or record["key"] == origin["jobId"], f"a record of {record['topic']} is not keyed by its job")
    topics = {topic: [one["value"] for one in records if one["topic"] == f"eeg.{topic}"] for topic in TOPICS}
    check_reports(topics)
    check_feed_results(topics)
    check_file_results(topics)
    print_total()


if __name__ == "__main__":
    main()
