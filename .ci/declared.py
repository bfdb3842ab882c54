"""Reads from the compose file and the manifests how each of eegflow's containers is started."""

import re
from dataclasses import dataclass
from typing import Any

from harness import expect

Tree = dict[str, Any]
IMAGE = re.compile(r"eegflow:\d")


@dataclass(frozen=True)
class Container:
    name: str
    arguments: list[str]
    variables: dict[str, str]
    mounts: dict[str, str]  # from a path in the container to the name of a volume or secret
    memory: str  # as Java writes it: 2g
    port: int  # the one that its probes ask
    probes: list[list[str]]  # commands that succeed when it is well


@dataclass(frozen=True)
class Deployment:
    """The addresses are those that the files give to Kafka and the registry, not to eegflow."""

    containers: list[Container]
    bootstrap: str
    registry: str


def of_kind(objects: list[Tree], kind: str) -> list[Tree]:
    return [one for one in objects if one["kind"] == kind]


def named(objects: list[Tree], kind: str, name: str) -> Tree:
    found = [one for one in of_kind(objects, kind) if one["metadata"]["name"] == name]
    expect(len(found) == 1, f"there is no {kind} {name}")
    return found[0]


def from_compose(compose: Tree) -> Deployment:
    services = compose["services"]
    advertised = services["kafka"]["environment"]["KAFKA_ADVERTISED_LISTENERS"]
    bootstrap = dict(listener.split("://") for listener in advertised.split(","))["INTERNAL"]
    registry = services["registry"]["environment"]["SCHEMA_REGISTRY_LISTENERS"].replace("0.0.0.0", "registry")
    containers = [_compose_container(name, service) for name, service in services.items() if IMAGE.match(service["image"])]
    return Deployment(containers, bootstrap, registry)


def from_strimzi(objects: list[Tree], secrets: dict[str, dict[str, str]]) -> Deployment:
    """The secrets are those that Strimzi would make, by name and key."""
    (kafka,) = of_kind(objects, "Kafka")
    (listener,) = kafka["spec"]["kafka"]["listeners"]
    bootstrap = "{name}-kafka-bootstrap.{namespace}.svc:{port}".format(**kafka["metadata"], port=listener["port"])
    registry = f"http://registry:{named(objects, 'Service', 'registry')['spec']['ports'][0]['port']}"
    pods = {one["metadata"]["name"]: one["spec"]["template"]["spec"] for one in of_kind(objects, "Deployment")}
    containers = [_pod(name, pod, objects, secrets) for name, pod in pods.items() if IMAGE.match(pod["containers"][0]["image"])]
    return Deployment(containers, bootstrap, registry)


def _compose_container(name: str, service: Tree) -> Container:
    mounts = {f"/run/secrets/{secret['source']}": f"secrets/{secret['source']}" for secret in service.get("secrets", [])}
    for volume in service["volumes"]:
        source, *rest = volume.split(":")
        mounts |= {rest[0]: source} if rest else {source: f"{name}-scratch"}
    _, *probe = service["healthcheck"]["test"]
    port = int(re.findall(r"^http://127\.0\.0\.1:(\d+)/", probe[-1])[0])
    return Container(name, service["command"], service["environment"], mounts, service["mem_limit"], port, [probe])


def _pod(name: str, pod: Tree, objects: list[Tree], secrets: dict[str, dict[str, str]]) -> Container:
    (container,) = pod["containers"]
    variables: dict[str, str] = {}
    for source in container["envFrom"]:
        if "configMapRef" in source:
            variables |= named(objects, "ConfigMap", source["configMapRef"]["name"])["data"]
        else:
            expect(source["secretRef"]["optional"], f"{name} needs the secret {source['secretRef']['name']}")
    for variable in container["env"]:
        secret = variable.get("valueFrom", {}).get("secretKeyRef")
        variables[variable["name"]] = secrets[secret["name"]][secret["key"]] if secret else variable["value"]
    volumes = {
        volume["name"]: "secrets" if "secret" in volume else "results" if "persistentVolumeClaim" in volume else f"{name}-scratch"
        for volume in pod["volumes"]
    }
    mounts = {mount["mountPath"]: volumes[mount["name"]] for mount in container["volumeMounts"]}
    ports = {port["name"]: port["containerPort"] for port in container["ports"]}
    asked = [container[probe]["httpGet"] for probe in ("startupProbe", "livenessProbe", "readinessProbe")]
    (port,) = {ports[one["port"]] for one in asked}
    # The kubelet calls a pod by its address, which the pod cannot know as one of its names.
    probes = [["curl", "-fsS", "-H", "Host: pod.invalid", f"http://127.0.0.1:{port}{one['path']}"] for one in asked]
    memory = container["resources"]["limits"]["memory"].removesuffix("i").lower()
    return Container(name, container["args"], variables, mounts, memory, port, probes)
