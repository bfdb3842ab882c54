#!/usr/bin/python3
"""Checks docker-compose.yml and deploy/ as far as that goes with no Docker and no Kubernetes.

It validates them against their schemas, and runs the services as processes with the commands,
variables and memory that they declare. Only addresses, ports and paths are mapped to local ones.
Needs the packages in packages.txt, `npm install` in this folder, and kubectl 1.27 or newer.
"""

import json
import re
import shutil
import socket
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml
from declared import Tree, from_compose, from_strimzi, named, of_kind
from harness import CI, ROOT, attempt, expect, installation, passed, print_total, processes
from rehearsal import Rehearsal

# What to replace in a rendered overlay, with what, and what the validator must then say.
MANIFEST_FAULTS = [
    ("containerPort: 8080", "containerPort: http", "containerPort must be integer"),
    ("readOnlyRootFilesystem", "readOnlyRootFileSystem", "readOnlyRootFileSystem"),
    ("policy/v1", "policy/v9", "PodDisruptionBudget"),
    ('lagThreshold: "200"', "lagThreshold: 200", "lagThreshold must be string"),
    ("for: 6h", "for: six hours", "for must match pattern"),
]


def compose_config(text: str) -> subprocess.CompletedProcess[str]:
    return attempt("docker-compose", "--project-directory", ROOT, "--file", "-", "config", stdin=text)


def kustomize(folder: Path) -> subprocess.CompletedProcess[str]:
    # Some builds of kubectl first ask a cluster for its version. This port is ours, and refuses.
    with socket.socket() as nobody:
        nobody.bind(("127.0.0.1", 0))
        return attempt("kubectl", f"--server=http://127.0.0.1:{nobody.getsockname()[1]}", "kustomize", folder, env={"KUBECONFIG": "/dev/null"})


def validate(objects: list[Tree]) -> subprocess.CompletedProcess[str]:
    return attempt("node", CI / "validate-manifests.mjs", stdin=json.dumps(objects))


def parse(text: str) -> list[Tree]:
    return list(yaml.load_all(text, yaml.CSafeLoader))


def output_of(done: subprocess.CompletedProcess[str]) -> str:
    expect(done.returncode == 0, f"{' '.join(done.args)}\n{done.stdout}{done.stderr}")
    return done.stdout


def expect_refusal(done: subprocess.CompletedProcess[str], reason: str) -> None:
    said = done.stdout + done.stderr
    expect(done.returncode != 0 and reason in said, f"a wrong file was not refused with '{reason}': {said[:2000]}")


def check_compose() -> Tree:
    text = (ROOT / "docker-compose.yml").read_text()
    (compose,) = parse(output_of(compose_config(text)))
    expect_refusal(compose_config(text.replace("read_only", "readonly")), "readonly")
    ports = [port for service in compose["services"].values() for port in service.get("ports", [])]
    expect(ports and all(str(port).startswith("127.0.0.1:") for port in ports), f"a port is not on loopback: {ports}")
    passed("docker-compose accepts the compose file, and refuses a wrong one")
    return compose


def check_build_context() -> None:
    modules = re.findall(r"<module>([^/<]+)", (ROOT / "pom.xml").read_text().split("<profiles>")[0])
    missing = {f"!{module}" for module in modules} - set((ROOT / ".dockerignore").read_text().splitlines())
    expect(modules and not missing, f".dockerignore needs the lines {missing}")
    passed("the image's build gets every module")


def check_manifests() -> list[Tree]:
    """Gives the Strimzi overlay's objects."""
    folders = [ROOT / "deploy/base", *sorted((ROOT / "deploy/overlays").iterdir())]
    rendered = {folder.name: output_of(kustomize(folder)) for folder in folders}
    objects = [one for text in rendered.values() for one in parse(text)]
    output_of(validate(objects))
    passed(f"kubectl renders {', '.join(rendered)}, and all but Strimzi's objects fit their schemas")

    with TemporaryDirectory() as folder:
        base = Path(shutil.copytree(ROOT / "deploy/base", Path(folder) / "base"))
        (base / "kustomization.yaml").write_text((base / "kustomization.yaml").read_text().replace("patches:", "patchez:"))
        expect_refusal(kustomize(base), "patchez")
    wrong = validate([one for old, new, _ in MANIFEST_FAULTS for one in parse(rendered["existing-kafka"].replace(old, new, 1))])
    for _, _, reason in MANIFEST_FAULTS:
        expect_refusal(wrong, reason)
    passed("kubectl and the schemas of Kubernetes, KEDA and Prometheus each refuse a wrong file")

    strimzi = parse(rendered["strimzi"])
    for scaler in of_kind(strimzi, "ScaledObject"):
        named(strimzi, "Deployment", scaler["spec"]["scaleTargetRef"]["name"])
    return strimzi


def check_scaling_and_alerts(objects: list[Tree], scraped: dict[str, str]) -> None:
    for scaler in of_kind(objects, "ScaledObject"):
        target = scaler["spec"]["scaleTargetRef"]["name"]
        watched = {trigger["metadata"]["consumerGroup"] for trigger in scaler["spec"]["triggers"]}
        joined = set(re.findall(r'^eegflow_lag_records\{group="([^"]+)"', scraped[target], re.MULTILINE))
        expect(watched == joined, f"KEDA scales {target} on {watched}, but it works in {joined}")
    passed("KEDA scales each Deployment on the groups that it joins")

    metrics = "".join(scraped.values())
    (rules,) = of_kind(objects, "PrometheusRule")
    expressions = " ".join(rule["expr"] for group in rules["spec"]["groups"] for rule in group["rules"])
    names = set(re.findall(r"\b(?:eegflow|jvm)_\w+", expressions))
    missing = {name for name in names if f"\n{name}{{" not in metrics}
    expect(names and not missing, f"no service has the metrics {missing}")
    passed(f"the services have all {len(names)} metrics that the alerts use")


def main() -> None:
    check_build_context()
    compose = check_compose()
    objects = check_manifests()
    home = installation()

    with processes() as started:
        rehearsal = Rehearsal(home, started)
        rehearsal.start_cluster()
        rehearsal.start_services(from_compose(compose))
        rehearsal.run_a_file_and_a_feed()
        rehearsal.stop_services()
    passed("the compose file's services take a file and a feed to done, and stop cleanly")

    with processes() as started:
        rehearsal = Rehearsal(home, started)
        secrets = rehearsal.start_secured_cluster(objects)
        rehearsal.start_services(from_strimzi(objects, secrets))
        rehearsal.run_a_file_and_a_feed()
        rehearsal.upload_at_the_gateway()
        rehearsal.expect_a_device_cannot_read_results()
        scraped = rehearsal.scrape()
        rehearsal.stop_services()
    passed("the Strimzi overlay's services do the same over TLS, with only their users' rights")
    check_scaling_and_alerts(objects, scraped)
    print_total()


if __name__ == "__main__":
    main()
