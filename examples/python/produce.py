#!/usr/bin/python3
"""Plays examples/recording.csv to Gridloop in real time, on Confluent's Python client.

    apt-get install python3-confluent-kafka python3-avro python3-requests
    gridloop grid publish examples/five-bus.m
    /usr/bin/python3 examples/python/produce.py [BROKER [REGISTRY [TOPIC_PREFIX]]]
"""
import csv
import itertools
import sys
import time
from datetime import datetime, timezone
from pathlib import Path

from confluent_kafka import Producer, avro
from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer

GRID = "five-bus"
CYCLE_S = 4
ROOT = Path(__file__).resolve().parents[2]


def main(broker: str = "127.0.0.1:9092", registry: str = "http://127.0.0.1:8081", prefix: str = "gridloop") -> None:
    producer = Producer({"bootstrap.servers": broker})
    serializer = MessageSerializer(CachedSchemaRegistryClient({"url": registry}))
    schema = avro.load(str(ROOT / "schemas/src/main/avro/Measurement.avsc"))
    topic = f"{prefix}.measurements"
    with open(ROOT / "examples/recording.csv", newline="") as file:
        for _, rows in itertools.groupby(csv.DictReader(file), key=lambda row: row["time"]):
            now = datetime.now(timezone.utc)
            readings = [
                {"element": row["element"], "quantity": row["quantity"].upper(), "value": float(row["value"]),
                 "time": now, "quality": "GOOD"}
                for row in rows
            ]
            record = {"source": "python", "readings": readings, "heartbeat": None, "formatVersion": 1}
            # The key is the grid's id as plain text; only the value is Avro.
            producer.produce(topic, key=GRID, value=serializer.encode_record_with_schema(topic, schema, record))
            producer.flush()
            print(f"Sent {len(readings)} readings", flush=True)
            time.sleep(CYCLE_S - time.time() % CYCLE_S)


if __name__ == "__main__":
    main(*sys.argv[1:])
