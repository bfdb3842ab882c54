"""Runs a deployment's containers as processes on loopback, and puts work through them."""

import json
import random
import re
import secrets
from pathlib import Path
from typing import Any

from declared import Container, Deployment, Tree, of_kind
from harness import CI, ENVIRONMENT, Processes, attempt, expect, free_port, get, run

LABELS = ["Fp1", "Fp2", "O1", "O2"]
RATE_HZ = 200
SECONDS = 30
# It visits every service, and comes back to ingestion, whose stage topic is otherwise idle.
RECIPE = """
name: everywhere
export: [npy]
steps:
  - highpass: {cutoff: 1}
  - select: {type: eeg}
  - reference: {to: average}
  - ica: {review: true}
  - epochs: {every: 5s, before: 0s, after: 5s}
  - band-power: {}
  - windows: {lengths: [10s], align: start}
  - spectrogram: {size: 32}
"""
# It sends a live feed through every service that takes one.
LIVE_RECIPE = RECIPE.replace("  - ica: {review: true}\n", "").replace("band-power: {}", "band-power: {every: 2s}")


class Rehearsal:
    def __init__(self, home: Path, started: Processes) -> None:
        self.home = home
        self.eegflow = home / "bin/eegflow"
        self.started = started
        self.folder = started.folder
        self.kafka_port, self.registry_port = free_port(), free_port()
        self.bootstrap = f"127.0.0.1:{self.kafka_port}"
        self.password = secrets.token_hex(16)
        self.token = secrets.token_hex(32)
        self.ports: dict[str, int] = {}
        self.security: dict[str, str] = {}

    def start_cluster(self, settings: Tree | None = None, objects: list[Tree] | None = None) -> None:
        plan = {
            "folder": str(self.folder / "kafka"), "port": self.kafka_port, "registryPort": self.registry_port,
            "settings": settings or {}, "password": self.password,
            "topics": of_kind(objects or [], "KafkaTopic"), "users": of_kind(objects or [], "KafkaUser"),
        }
        (self.folder / "plan.json").write_text(json.dumps(plan))
        self.started.start("cluster", "java", "-cp", self.home / "lib/*", CI / "LocalCluster.java", "plan.json")
        self.started.wait_until("the cluster is ready", lambda: "the cluster is ready" in self.started.log("cluster"))

    def start_secured_cluster(self, objects: list[Tree]) -> dict[str, dict[str, str]]:
        """Adds a listener with TLS, SCRAM and access rules. Gives the secrets that Strimzi would make."""
        store = self.folder / "broker.p12"
        keytool = ["-keystore", store, "-storepass", self.password, "-alias", "broker"]
        run("keytool", "-genkeypair", *keytool, "-keyalg", "EC", "-dname", "CN=broker", "-ext", "SAN=ip:127.0.0.1")
        certificate = run("keytool", "-exportcert", *keytool, "-rfc")
        self.bootstrap, controller = f"127.0.0.1:{free_port()}", f"127.0.0.1:{free_port()}"
        listeners = f"PLAINTEXT://127.0.0.1:{self.kafka_port},SASL_SSL://{self.bootstrap}"
        login = "org.apache.kafka.common.security.scram.ScramLoginModule required"
        self.start_cluster({
            "listeners": f"{listeners},CONTROLLER://{controller}",
            "advertised.listeners": listeners,
            "controller.quorum.voters": f"1@{controller}",
            "listener.security.protocol.map": "PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT",
            "sasl.enabled.mechanisms": "SCRAM-SHA-512",
            "listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config": f"{login};",
            "ssl.keystore.location": str(store),
            "ssl.keystore.password": self.password,
            "authorizer.class.name": "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "super.users": "User:ANONYMOUS",  # the broker itself, on the plain listener
        }, objects)
        self.security = {
            "EEGFLOW_KAFKA_SECURITY_PROTOCOL": "SASL_SSL",
            "EEGFLOW_KAFKA_SASL_MECHANISM": "SCRAM-SHA-512",
            "EEGFLOW_KAFKA_SSL_TRUSTSTORE_TYPE": "PEM",
            "EEGFLOW_KAFKA_SSL_TRUSTSTORE_CERTIFICATES": certificate,
            "EEGFLOW_KAFKA_SASL_JAAS_CONFIG": f'{login} username="USER" password="{self.password}";',
        }
        users = [user["metadata"]["name"] for user in of_kind(objects, "KafkaUser")]
        made = {user: {"sasl.jaas.config": self._client(user)["EEGFLOW_KAFKA_SASL_JAAS_CONFIG"]} for user in users}
        return made | {f"{of_kind(objects, 'Kafka')[0]['metadata']['name']}-cluster-ca-cert": {"ca.crt": certificate}}

    def start_services(self, deployment: Deployment) -> None:
        for volume in ("secrets", "results"):
            (self.folder / volume).mkdir()
        (self.folder / "secrets/tokens").write_text(f"check:read-write:{self.token}\n")
        waiting = []
        for container in deployment.containers:
            port = self.ports[container.name] = free_port()
            self.started.start(container.name, self.eegflow, *container.arguments, env=self._variables(container, deployment))
            waiting += [[word.replace(f":{container.port}/", f":{port}/") for word in probe] for probe in container.probes]
        for probe in waiting:
            self.started.wait_until(f"{' '.join(probe)} succeeds", lambda: attempt(*probe).returncode == 0)

    def run_a_file_and_a_feed(self) -> None:
        """The file waits for a review on its way, which is given at the gateway."""
        noise = random.Random(1)
        rows = [",".join(f"{noise.uniform(-20, 20):.4f}" for _ in LABELS) for _ in range(SECONDS * RATE_HZ)]
        (self.folder / "noise.csv").write_text("\n".join([",".join(LABELS), *rows, ""]))
        job = self._submit(RECIPE, "publish")
        self._await_state(job, "awaiting-review")
        proposal = self._ask_gateway(f"jobs/{job}/review")
        self._ask_gateway(f"jobs/{job}/review", "--json", json.dumps({"run": proposal["run"], "remove": [1]}))
        for one in (job, self._submit(LIVE_RECIPE, "feed", "--speed", "0")):
            self._await_state(one, "done")
            files = [file["path"] for file in self._ask_gateway(f"jobs/{one}/files")["files"]]
            expect("noise.npy" in files, f"the gateway does not find export's files, only {files}")
            pictures = list((self.folder / "results" / one).glob("Spectrograms/**/*.png"))
            expect(len(pictures) == len(LABELS) * SECONDS // 10, f"the results volume has {len(pictures)} spectrograms of a job")

    def upload_at_the_gateway(self) -> None:
        fields = [f"file=@{self.folder}/noise.csv", f"fs={RATE_HZ}", "recipe=spectrogram"]
        answer = self._ask_gateway("jobs", *(word for field in fields for word in ("--form", field)))
        self._await_state(re.findall(r'"id": "(\w+)"', json.dumps(answer))[0], "skipped")  # it is too short

    def expect_a_device_cannot_read_results(self) -> None:
        done = attempt(self.eegflow, "tail", "metrics", "--no-follow", env=self._client("eegflow-device"))
        expect(done.returncode != 0 and "uthoriz" in done.stderr, f"the broker enforces no rules: {done.stdout[:200]}{done.stderr}")

    def scrape(self) -> dict[str, str]:
        scraped = {name: get(f"http://127.0.0.1:{port}/metrics") or "" for name, port in self.ports.items()}
        expect(all(scraped.values()), f"{[name for name, text in scraped.items() if not text]} give no metrics")
        return scraped

    def stop_services(self) -> None:
        self.started.stop(list(self.ports))
        for name in self.ports:
            log = self.started.log(name)
            expect("uthoriz" not in log, f"{name} lacks a right")
            expect(self.password not in log and self.token not in log, f"{name} logs a secret")

    def _submit(self, recipe: str, *command: str) -> str:
        """Gives the job's id, once it has come to rest."""
        (self.folder / "recipe.yaml").write_text(recipe)
        options = ["--fs", RATE_HZ, "--recipe", self.folder / "recipe.yaml", "--wait"]
        return run(self.eegflow, *command, self.folder / "noise.csv", *options, env=self._client("eegflow-submitter")).split()[0]

    def _ask_gateway(self, route: str, *options: str) -> Any:
        (port,) = [port for name, port in self.ports.items() if name.endswith("gateway")]
        return json.loads(run("curl", "-sS", "--fail-with-body", "--oauth2-bearer", self.token, *options, f"http://127.0.0.1:{port}/api/{route}"))

    def _await_state(self, job: str, state: str) -> None:
        def is_there() -> bool:
            status = next((one for one in self._ask_gateway("jobs") if one["id"] == job), {"state": "queued"})
            expect(status["state"] in (state, "queued", "running", "awaiting-review"), f"a job is not {state}: {status}")
            return bool(status["state"] == state)

        self.started.wait_until(f"job {job} is {state}", is_there)

    def _client(self, user: str) -> dict[str, str]:
        addresses = {"EEGFLOW_BOOTSTRAP": self.bootstrap, "EEGFLOW_REGISTRY": f"http://127.0.0.1:{self.registry_port}"}
        return addresses | {name: value.replace('"USER"', f'"{user}"') for name, value in self.security.items()}

    def _variables(self, container: Container, deployment: Deployment) -> dict[str, str]:
        """Each address is replaced only if it is the right one, and each path only if a volume is there."""
        local = self._client("") | {"EEGFLOW_BIND": "127.0.0.1", "EEGFLOW_PORT": str(self.ports[container.name])}
        right = {"EEGFLOW_BOOTSTRAP": deployment.bootstrap, "EEGFLOW_REGISTRY": deployment.registry,
                 "EEGFLOW_BIND": "0.0.0.0", "EEGFLOW_PORT": str(container.port)}
        variables = {name: self._path(container, value) if value.startswith("/") else value for name, value in container.variables.items()}
        for name, value in right.items():
            expect(variables.get(name) == value, f"{container.name} has {name}={variables.get(name)}, but needs {value}")
            variables[name] = local[name]
        return variables | {"JAVA_TOOL_OPTIONS": f"{ENVIRONMENT['JAVA_TOOL_OPTIONS']} -XX:MaxRAM={container.memory}"}

    def _path(self, container: Container, path: str) -> str:
        for mount, volume in container.mounts.items():
            if Path(path).is_relative_to(mount):
                return str(self.folder / volume / Path(path).relative_to(mount))
        return f"/dev/null{path}"  # as on a read-only root, nothing can be made there
