"""The service in this process or in one of its own, always on loopback, and tasks that misbehave."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from rcverify.cli.service.settings import Access, Limits
from rcverify.cli.service.worker import Ending
from rcverify.engine.member.reading.library import examples

EXTERNAL = examples()["external"]
TOKEN = "a-token-for-the-tests"


@contextmanager
def in_process(folder, access=None, **limits):
    """A client whose requests reach the service without any socket."""
    from fastapi.testclient import TestClient

    from rcverify.cli.service.app import build_service

    service = build_service(folder, access or Access(), Limits(**limits), workers=1)
    with TestClient(service, base_url="http://127.0.0.1:8000") as client:
        yield client


@contextmanager
def served(folder, *options):
    """Yields the process of `rcverify serve`, and its address."""
    program = [sys.executable, "-c", "from rcverify.cli.main import main; main()"]
    command = [*program, "serve", "--port=0", "--jobs=1", f"--data={folder}", *options]
    log = Path(f"{folder}.log")
    environment = {name: value for name, value in os.environ.items() if name != "RCVERIFY_TOKEN"}
    with log.open("wb") as stream, subprocess.Popen(command, stderr=stream, env=environment) as process:

        def address():
            assert process.poll() is None, log.read_text(encoding="utf-8")
            return re.search(r"http://127\.0\.0\.1:\d+(?=/)", log.read_text(encoding="utf-8"))

        try:
            yield process, eventually(address)[0]
        finally:
            process.terminate()


def eventually(condition, seconds=600):
    """Patient, because the first run on a machine compiles the solver."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.03)
    return found


def ended(client, submission):
    assert submission.status_code == 202, submission.text

    def final_status():
        status = client.get(submission.headers["location"]).json()
        return status if status["state"] not in ("queued", "running") else None

    return eventually(final_status)


@dataclass(frozen=True)
class Misbehaving:
    how: str

    def prepare(self, progress):
        if self.how == "prepares slowly":
            time.sleep(1)

    def run(self, progress):
        progress(os.getpid(), 0)
        if self.how == "spins":
            sum(range(10**15))  # Like compiled code, this listens to no signal and no other thread.
        if self.how == "dies":
            os._exit(1)
        if self.how == "raises":
            raise KeyError("/a/path/of/the/server")
        return Ending("done", result="{}")
