#!/usr/bin/env python3
"""Sends a made-up live feed to eegflow: 10 Hz at the back of the head and 6 Hz at the front."""

import argparse
import math
import struct
import sys
import time
import uuid
from typing import Any

from confluent_kafka import KafkaError, Message, Producer
from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer

TOPIC = "eeg.feeds"
RATE_HZ = 256
CHUNK_SAMPLES = 64
# Label: (amplitude in uV, frequency in Hz)
WAVES = {"Fp1": (10, 6), "Fp2": (-10, 6), "O1": (20, 10), "O2": (-20, 10)}


def chunk(first: int) -> dict[str, Any]:
    """Little-endian float32, one whole channel after another."""
    values = [
        amplitude * math.sin(2 * math.pi * hz * sample / RATE_HZ)
        for amplitude, hz in WAVES.values()
        for sample in range(first, first + CHUNK_SAMPLES)
    ]
    return {"firstSample": first, "samples": struct.pack(f"<{len(values)}f", *values)}


def stop_on_error(error: KafkaError | None, _: Message) -> None:
    if error:
        sys.exit(f"a record was not delivered: {error.str()}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bootstrap", default="127.0.0.1:9092")
    parser.add_argument("--registry", default="http://127.0.0.1:8081")
    parser.add_argument("--name", default="bed-1")
    parser.add_argument("--seconds", type=int, default=130)
    parser.add_argument("--speed", type=float, default=1, help="times real time")
    options = parser.parse_args()

    registry = CachedSchemaRegistryClient({"url": options.registry})
    schema_id, _, _ = registry.get_latest_schema(f"{TOPIC}-value")
    if schema_id is None:
        sys.exit(f"the registry has no schema for {TOPIC}; start eegflow first")
    avro = MessageSerializer(registry)
    producer = Producer({
        "bootstrap.servers": options.bootstrap,
        "enable.idempotence": True,  # keeps the order when a send is tried again
        "partitioner": "murmur2_random",  # Java's, so that every client finds the same partition
    })
    session = str(uuid.uuid4())

    def send(body: dict[str, Any]) -> None:
        value = avro.encode_record_with_schema_id(schema_id, {"session": session, "body": body})
        producer.produce(TOPIC, key=options.name, value=value, on_delivery=stop_on_error)
        producer.poll(0)

    send({
        "samplingRate": RATE_HZ,
        "channels": [{"label": label, "type": "eeg", "unit": "uV"} for label in WAVES],
        "startTime": None,
        "recipe": "live",
        "settings": [],
        "submitter": "example",
    })
    start = time.monotonic()
    for first in range(0, options.seconds * RATE_HZ, CHUNK_SAMPLES):
        due = start + (first + CHUNK_SAMPLES) / RATE_HZ / options.speed
        time.sleep(max(0, due - time.monotonic()))
        send(chunk(first))
    send({"reason": "the example is over"})
    if producer.flush(60):
        sys.exit(f"Kafka at {options.bootstrap} did not take every record")


if __name__ == "__main__":
    main()
