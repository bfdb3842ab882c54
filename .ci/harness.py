"""What check-clients.py and check-deploy.py share: free ports, child processes and waiting."""

import os
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

CI = Path(__file__).resolve().parent
ROOT = CI.parent
PATIENCE_SECONDS = 300
# The caller's own eegflow settings must not lead a check to a real cluster. The JVMs live for
# seconds and share few cores, so they do without the optimising compiler and the class verifier.
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("EEGFLOW_")} | {
    "JAVA_TOOL_OPTIONS": "-XX:TieredStopAtLevel=1 -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote",
    "no_proxy": "127.0.0.1",
}
_HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))
_given_ports: set[int] = set()
_passed: list[str] = []


def expect(holds: object, message: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {message}")


def passed(claim: str) -> None:
    _passed.append(claim)
    print(f"ok: {claim}", flush=True)


def print_total() -> None:
    print(f"{len(_passed)} passed, 0 failed")


def attempt(*command: object, env: Mapping[str, str] | None = None, stdin: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run([str(word) for word in command], env=ENVIRONMENT | dict(env or {}), input=stdin,
                          capture_output=True, text=True, check=False, timeout=PATIENCE_SECONDS)


def run(*command: object, env: Mapping[str, str] | None = None, stdin: str = "") -> str:
    done = attempt(*command, env=env, stdin=stdin)
    expect(done.returncode == 0, f"{' '.join(done.args)}\n{done.stdout[-3000:]}{done.stderr[-3000:]}")
    return done.stdout


def installation() -> Path:
    """The folder with bin/ and lib/: the one that EEGFLOW_HOME names, or this clone's, freshly built."""
    if "EEGFLOW_HOME" in os.environ:
        return Path(os.environ["EEGFLOW_HOME"])
    subprocess.run([ROOT / "eegflow", "--version"], stdout=subprocess.DEVNULL, check=True)
    return ROOT / "cli/target/eegflow"


def free_port() -> int:
    """One below the range that the system gives to outgoing connections, which could take it meanwhile."""
    for port in range(20000 + os.getpid() % 100 * 100, 32000):
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
        if port not in _given_ports:
            _given_ports.add(port)
            return port
    sys.exit("FAILED: no port is free")


def get(url: str) -> str | None:
    """The body of a successful answer."""
    try:
        with _HTTP.open(url, timeout=20) as answer:
            return str(answer.read().decode())
    except OSError:
        return None


class Processes:
    """Servers that run side by side, each with a log in one scratch folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.running: dict[str, subprocess.Popen[bytes]] = {}

    def start(self, name: str, *command: object, env: Mapping[str, str] | None = None) -> None:
        with (self.folder / f"{name}.log").open("wb") as log:
            self.running[name] = subprocess.Popen(
                [str(word) for word in command], env=ENVIRONMENT | dict(env or {}), cwd=self.folder,
                stdin=subprocess.DEVNULL, stdout=log, stderr=log)

    def log(self, name: str) -> str:
        return (self.folder / f"{name}.log").read_text()

    def wait_until(self, what: str, holds: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not holds():
            for name, process in self.running.items():
                expect(process.poll() is None, f"{name} ended with status {process.returncode} before {what}")
            expect(time.monotonic() < deadline, f"waited {PATIENCE_SECONDS} s until {what}")
            time.sleep(0.5)

    def stop(self, names: list[str]) -> None:
        """Sends SIGTERM, and expects a clean end."""
        for name in names:
            self.running[name].terminate()
        for name in names:
            status = self.running[name].wait(PATIENCE_SECONDS)
            expect(status == 0, f"{name} ended with status {status} on SIGTERM")


@contextmanager
def processes() -> Iterator[Processes]:
    """Ends whatever was started, and shows the end of each log if the check failed."""
    with TemporaryDirectory(prefix="eegflow-check-") as folder:
        started = Processes(Path(folder))
        try:
            yield started
        except BaseException:
            for name in started.running:
                print(f"--- {name}\n{started.log(name)[-1200:]}", file=sys.stderr)
            raise
        finally:
            for process in started.running.values():
                process.kill()
                process.wait()
