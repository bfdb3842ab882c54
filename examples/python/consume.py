#!/usr/bin/env python3
"""Prints one metric from eegflow as it comes: recording, seconds, channel, value and unit."""

import argparse
import sys
import uuid
from collections.abc import Iterator
from itertools import islice

from confluent_kafka import Consumer
from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer


def lines(consumer: Consumer, avro: MessageSerializer, metric: str) -> Iterator[str]:
    while True:
        message = consumer.poll(1)
        if message is None:
            continue
        if message.error():
            sys.exit(message.error().str())
        record = avro.decode_message(message.value())
        name = record["origin"]["recording"]
        for one in record["values"]:
            if one["metric"] == metric:
                yield f"{name}\t{one['seconds']}\t{one['channel']}\t{one['value']}\t{one['unit']}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bootstrap", default="127.0.0.1:9092")
    parser.add_argument("--registry", default="http://127.0.0.1:8081")
    parser.add_argument("--metric", default="alpha")
    parser.add_argument("--count", type=int, help="stop after so many values")
    options = parser.parse_args()

    avro = MessageSerializer(CachedSchemaRegistryClient({"url": options.registry}))
    consumer = Consumer({
        "bootstrap.servers": options.bootstrap,
        "group.id": f"reader.{uuid.uuid4()}",  # a fixed name would go on where it stopped
        "auto.offset.reset": "earliest",
        "isolation.level": "read_committed",  # or results of aborted transactions show too
    })
    consumer.subscribe(["eeg.metrics"])
    try:
        for line in islice(lines(consumer, avro, options.metric), options.count):
            print(line, flush=True)
    finally:
        consumer.close()


if __name__ == "__main__":
    main()
