"""Timers for processes, JMH benchmarks and Python functions."""

import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EEGFLOW = ROOT / "eegflow"

# A child's peak memory starts at its parent's, so a small process stands between.
WATCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=sys.stderr)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)
"""


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_mib: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.peak_mib:.0f} MiB"


def process(*command: str | Path, fresh: Path | None = None) -> Usage:
    """Runs a command, after removing the folder `fresh`, and stops everything if it fails."""
    if fresh:
        shutil.rmtree(fresh, ignore_errors=True)
    done = subprocess.run([sys.executable, "-c", WATCHER, *command], capture_output=True, text=True, cwd=ROOT)
    if done.returncode:
        sys.exit(f"{command[0]} failed:\n{done.stderr[-3000:]}")
    wall, peak = map(float, done.stdout.split())
    return Usage(wall, peak / (1 << 20 if sys.platform == "darwin" else 1 << 10))


@cache
def classpath() -> str:
    """Builds the benchmarks' Java, and says where it is."""
    process("mvn", "-B", "-Pbenchmarks", "-pl", "benchmarks", "-am", "-Dquick", "-DskipTests", "package")
    return f"{ROOT}/benchmarks/target/jmh/classes:{ROOT}/benchmarks/target/jmh/dependency/*"


def jmh(name: str, **parameters: Path) -> float:
    """Seconds for one call of a JMH benchmark on one core: the median of five warm rounds."""
    with tempfile.NamedTemporaryFile() as result:
        process(
            *("java", "-cp", classpath(), "org.openjdk.jmh.Main", name),
            *"-bm avgt -tu s -f 1 -wi 3 -w 1 -i 5 -r 1 -foe true -rf json -rff".split(),
            result.name,
            *("-jvmArgs", "--add-modules=jdk.incubator.vector -XX:ActiveProcessorCount=1 -Xms1g"),
            *(word for key, value in parameters.items() for word in ("-p", f"{key}={value}")),
        )
        rounds: list[float] = json.loads(Path(result.name).read_text())[0]["primaryMetric"]["rawData"][0]
    return statistics.median(rounds)


def seconds(work: Callable[[], object]) -> float:
    """Seconds for one call: the median of five warm rounds."""
    timer = timeit.Timer(work)
    calls, _ = timer.autorange()
    return statistics.median(timer.repeat(5, calls)) / calls


def beside(ours: float, theirs: float, peer: str) -> str:
    return f"eegflow {ours:.3g} s, {peer} {theirs:.3g} s: {theirs / ours:.1f} times its speed"
