"""Benchmarks of a running cluster: live feeds, bytes through Kafka, and a second instance."""

import json
import os
import re
import socket
import subprocess
import sys
import threading
import time
import urllib.request
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import inputs
from measure import EEGFLOW, ROOT, classpath, process

FEEDS = 100
# All feeds join a cold server at once. The last ten minutes show a warm one.
FEED_MINUTES = int(os.environ.get("FEED_MINUTES", "11"))
RECORDINGS_TO_CLEAN = 24
THREADS = {
    "ingestion": r"eeg\.(feeds|ingestion)",
    **{name: rf"eeg\.{name}" for name in ("referencing", "filtering", "windowing", "spectrogram")},
    "export": r"eegflow-eeg\.exp",
    "gateway": r"eegflow-follow",
    "Kafka's clients": r"kafka-(producer|coordinat|admin)|eegflow-",
    "JVM": r"C[12] |GC|G1|VM |Sweeper",
    "broker": r"",
}


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


@contextmanager
def _running(*command: str | Path, core: int | None = None) -> Iterator[subprocess.Popen[bytes]]:
    """Starts `eegflow serve` or `eegflow service`, on one core if named, and waits until it is ready."""
    port = _free_port()
    pinned = [] if core is None else ["taskset", "--cpu-list", str(core)]
    quiet = subprocess.DEVNULL
    with subprocess.Popen([*pinned, EEGFLOW, *command, "--port", str(port)], stdout=quiet, stderr=quiet) as child:
        try:
            for _ in range(600):
                with suppress(OSError), urllib.request.urlopen(f"http://127.0.0.1:{port}/health/ready"):
                    break
                time.sleep(0.2)
            else:
                sys.exit(f"eegflow {command[0]} did not get ready")
            yield child
        finally:
            child.terminate()


@contextmanager
def _serve(data: Path, core: int | None = None) -> Iterator[tuple[int, list[str]]]:
    """Gives the server's process id, and the options that reach it."""
    kafka, registry = _free_port(), _free_port()
    ports = ("--kafka-port", str(kafka), "--registry-port", str(registry))
    with _running("serve", "--data", data, *ports, core=core) as child:
        yield child.pid, ["--bootstrap", f"127.0.0.1:{kafka}", "--registry", f"http://127.0.0.1:{registry}"]


def _usage(pid: int) -> tuple[float, float]:
    """Resident MiB and CPU seconds so far, on Linux."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return int(fields[21]) * os.sysconf("SC_PAGESIZE") / 2**20, (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def _thread_seconds(pid: int) -> Counter[str]:
    """CPU seconds so far, by the part of `serve` that each thread's name points to."""
    parts: Counter[str] = Counter()
    for stat in Path(f"/proc/{pid}/task").glob("*/stat"):
        with suppress(OSError):
            name, _, rest = stat.read_text().partition("(")[2].rpartition(")")
            part = next(part for part, pattern in THREADS.items() if re.match(pattern, name))
            parts[part] += sum(map(int, rest.split()[11:13])) / os.sysconf("SC_CLK_TCK")
    return parts


@contextmanager
def _written(kafka: Path) -> Iterator[Counter[str]]:
    """Counts the bytes appended to each topic. It looks often, since compaction takes some away."""
    sizes: dict[Path, int] = {}
    over = threading.Event()

    def look() -> None:
        for segment in kafka.glob("*/*.log"):
            with suppress(OSError):
                sizes[segment] = max(sizes.get(segment, 0), segment.stat().st_size)

    def keep_looking() -> None:
        while not over.wait(0.5):
            look()

    topics: Counter[str] = Counter()
    threading.Thread(target=keep_looking, daemon=True).start()
    yield topics
    over.set()
    look()
    for segment, size in list(sizes.items()):
        name = segment.parent.name.rpartition("-")[0]
        kind = "changelogs" if name.endswith("changelog") else "stages" if ".stage." in name else "results and the rest"
        topics["input" if name.endswith(("submissions", "feeds")) else kind] += size


def _ratios(topics: Counter[str], size: float) -> str:
    parts = ", ".join(f"{name} {count / size:.2f}" for name, count in topics.most_common())
    return f"{topics.total() / size:.1f} bytes through Kafka for each byte of input: {parts}"


def live(work: Path) -> Iterator[str]:
    """Everything shares the machine: the broker, the services, the feeds and the subscriber."""
    java = ["java", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xmx256m", "-Dslf4j.internal.verbosity=ERROR", "-cp", classpath(), "org.eegflow.benchmarks.LiveFeeds"]
    with _serve(work) as (pid, reach), _written(work / "kafka") as topics:
        command = [*java, reach[1], reach[3], str(FEEDS), str(60 * FEED_MINUTES)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as feeds:
            usage, threads = [_usage(pid)], [_thread_seconds(pid)]
            for _ in range(FEED_MINUTES):
                time.sleep(60)
                usage.append(_usage(pid))
                threads.append(_thread_seconds(pid))
            yield from feeds.communicate()[0].splitlines()
    yield "MiB after each minute: " + " ".join(f"{mib:.0f}" for mib, _ in usage[1:])
    yield "cores in each minute: " + " ".join(f"{(b[1] - a[1]) / 60:.2f}" for a, b in zip(usage, usage[1:]))
    last = min(4, FEED_MINUTES)
    costs = (threads[-1] - threads[-1 - last]).most_common()
    yield f"cores in the last {last} minutes: " + ", ".join(f"{part} {cpu / last / 60:.3f}" for part, cpu in costs)
    yield _ratios(topics, FEEDS * FEED_MINUTES * 60 * 19 * 256 * 4)


def traffic(work: Path) -> Iterator[str]:
    """Four 16-bit EDF files of 2 h, uploaded, under the spectrogram recipe."""
    size = sum(file.stat().st_size for file in inputs.long_edfs(work / "in"))
    with _serve(work / "data") as (pid, reach), _written(work / "data/kafka") as topics:
        before = _usage(pid)[1]
        process(EEGFLOW, "publish", work / "in", "--recipe", "spectrogram", "--wait", *reach)
        cost = (_usage(pid)[1] - before) / 8
    yield _ratios(topics, size)
    yield f"{cost:.1f} CPU seconds for each hour of recording, the broker included"


def second_instance(work: Path) -> Iterator[str]:
    """Cleaning is the slowest stage. `serve` has one core, and the second instance brings another."""
    if len(cores := sorted(os.sched_getaffinity(0))) < 2:
        sys.exit("a second instance needs a second core")
    for seed in range(RECORDINGS_TO_CLEAN):
        inputs.scalp_edf(work / "in" / f"{seed}.edf", minutes=5, seed=seed)
    with _serve(work / "data", cores[0]) as (_, reach):

        def seconds() -> float:
            """The second of two passes, so that the JVMs are warm."""
            command = (EEGFLOW, "publish", work / "in", "--recipe", "resting-state", "--force", "--wait", *reach)
            warm = [process(*command).seconds for _ in range(2)][1]
            jobs = json.loads(subprocess.check_output([EEGFLOW, "jobs", "--json", *reach]))
            if reasons := [job["reason"] for job in jobs if job["state"] != "done"]:
                sys.exit(f"{len(reasons)} recordings were not cleaned: {reasons[0]}")
            return warm

        one = seconds()
        with _running("service", "cleaning", *reach, core=cores[1]):
            two = seconds()
    yield f"{RECORDINGS_TO_CLEAN} recordings: {one:.1f} s with one cleaning instance, {two:.1f} s with two ({one / two:.2f} times)"
