"""Runs ngrc and its JMH benchmarks, and measures them."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import psutil
from run_folder import NGRC


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    """The peak of the resident memory of ngrc and its workers together."""


def resident(process: psutil.Process) -> int:
    try:
        return sum(int(p.memory_info().rss) for p in [process, *process.children(recursive=True)])
    except psutil.NoSuchProcess:
        return 0


def ngrc(*arguments: object, heap: str = "512m") -> Cost:
    command = [NGRC, *map(str, arguments)]
    environment = os.environ | {"NGRC_JAVA_OPTS": f"-Xmx{heap}"}
    start = time.perf_counter()
    process = psutil.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    )
    peak = 0
    while process.poll() is None:
        peak = max(peak, resident(process))
        time.sleep(0.1)
    if process.returncode != 0:
        raise RuntimeError(f"{command} failed:\n{process.stderr.read()}")
    return Cost(time.perf_counter() - start, peak / 1e6)


def jmh(work: Path, name: str, *options: str) -> dict[str, float]:
    """The best iteration of each benchmark in a class, in seconds, as peers get their best run."""
    report = work / f"{name}.json"
    command = ["java", "-cp", os.environ["BENCH_CLASS_PATH"], "org.openjdk.jmh.Main", name]
    command += ["-f", "1", "-bm", "avgt", "-tu", "s", "-foe", "true", "-rf", "json"]
    command += ["-jvmArgs", "-Xmx512m -XX:+UseSerialGC --enable-native-access=ALL-UNNAMED"]
    subprocess.run([*command, "-rff", str(report), *options], check=True, stdout=subprocess.DEVNULL)
    return {
        result["benchmark"].split(".")[-1] + result["params"].get("threads", ""): min(
            result["primaryMetric"]["rawData"][0]
        )
        for result in json.loads(report.read_text())
    }
