"""200 submissions from 20 clients to a service that this script starts on loopback, and stops again.

Every submission must be finished or clearly refused, and the health route must answer throughout.
Run: python benchmarks/service_load.py
"""

import argparse
import os
import re
import secrets
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import httpx

from rcverify.engine.member import override, parse_member
from rcverify.engine.member.reading.library import examples

CLIENTS, EACH = 20, 10
PATIENCE_SECONDS = 900
CLEAR_ENDS = {"done", "refused: queue-full", "refused: bad-input"}
TOKEN = secrets.token_hex()


@contextmanager
def service(folder: Path, options: list[str]) -> Iterator[str]:
    program = [sys.executable, "-c", "from rcverify.cli.main import main; main()"]
    command = [*program, "serve", "--host=127.0.0.1", "--port=0", f"--data={folder}", *options]
    environment = os.environ | {"RCVERIFY_CACHE": str(folder), "RCVERIFY_TOKEN": TOKEN}
    log = folder / "log.txt"
    with log.open("wb") as stream, subprocess.Popen(command, stderr=stream, env=environment) as process:
        try:
            while not (address := re.search(r"http://127\.0\.0\.1:\d+(?=/)", log.read_text(encoding="utf-8"))):
                if process.poll() is not None:
                    sys.exit(log.read_text(encoding="utf-8"))
                time.sleep(0.1)
            yield address[0]
        finally:
            process.terminate()


def connect(address: str) -> httpx.Client:
    return httpx.Client(base_url=address, headers={"Authorization": f"Bearer {TOKEN}"}, timeout=60, trust_env=False)


def submission(number: int) -> str:
    """Every member differs, so that the cache cannot help. One in twenty has a bare number for a strength."""
    member = parse_member(examples()[("transfer-beam", "column", "panel")[number % 3]])
    text = override(member, {"concrete": {"fck": f"{30 + number / 20} MPa"}}).to_toml()
    return text.replace(' MPa"', '"', 1) if number % 20 == 7 else text


def end_of(client: httpx.Client, answer: httpx.Response, deadline: float) -> str:
    if answer.status_code != 202:
        return f"refused: {answer.json()['code']}"
    job = answer.headers["location"]
    while (state := client.get(job).json()["state"]) in ("queued", "running") and time.monotonic() < deadline:
        time.sleep(0.5)
    return "no verdict" if state == "done" and "verdict" not in client.get(f"{job}/result").json() else state


def one_client(address: str, texts: list[str], *, waits: bool) -> list[str]:
    deadline = time.monotonic() + PATIENCE_SECONDS
    with connect(address) as client:
        answers = (client.post("/v1/checks?report=false", content=text) for text in texts)
        return [end_of(client, answer, deadline) for answer in (answers if waits else list(answers))]


def health_delays(address: str, over: threading.Event) -> list[float]:
    """Raises if the route ever fails to answer."""
    delays = []
    with connect(address) as client:
        while not over.wait(0.1):
            delays.append(client.get("/health", timeout=5).raise_for_status().elapsed.total_seconds())
    return delays


def load(label: str, options: list[str], *, waits: bool) -> bool:
    texts = [[submission(client * EACH + turn) for turn in range(EACH)] for client in range(CLIENTS)]
    over = threading.Event()
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        service(Path(folder), options) as address,
        ThreadPoolExecutor(CLIENTS + 1) as pool,
    ):
        start, watcher = time.perf_counter(), pool.submit(health_delays, address, over)
        try:
            ends = Counter(end for some in pool.map(partial(one_client, address, waits=waits), texts) for end in some)
        finally:
            over.set()
        seconds, delays = time.perf_counter() - start, watcher.result()
    print(f"{label}: {seconds:.0f} s; {', '.join(f'{count} {end}' for end, count in ends.most_common())}")
    median, slowest = statistics.median(delays), max(delays)
    print(f"  health answered {len(delays)} times: median {median * 1e3:.0f} ms, slowest {slowest * 1e3:.0f} ms")
    return ends.keys() <= CLEAR_ENDS and ends["done"] > 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=2)
    options = [f"--jobs={parser.parse_args().jobs}"]
    held = [load("All at once", options, waits=False), load("Each client waits for its result", options, waits=True)]
    return 0 if all(held) else 1


if __name__ == "__main__":
    sys.exit(main())
