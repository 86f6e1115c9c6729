"""`rcverify serve`"""

import socket
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any

import typer

from rcverify.cli import common
from rcverify.cli.service.settings import Access, Limits
from rcverify.engine.errors import Fault, InputError


def _limit(text: str, least: float = 1) -> Any:
    return typer.Option(help=text, min=least, rich_help_panel="Limits")


def command(
    host: Annotated[str, typer.Option(help="The address to listen on. Any but loopback needs a token.")] = Access.host,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    token: Annotated[
        str | None, typer.Option(envvar="RCVERIFY_TOKEN", help="What clients must send. Best set in the environment.")
    ] = None,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Another name that clients call it by. Needs a token.")
    ] = None,
    data: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Where jobs are kept.", show_default="the user's data folder")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", min=1, help="Jobs at a time.", show_default="all cores")
    ] = None,
    max_body: Annotated[int, _limit("Bytes in a request.")] = Limits.body_bytes,
    max_queue: Annotated[int, _limit("Jobs that may wait.", 0)] = Limits.queue,
    max_elements: Annotated[int, _limit("Elements in a mesh.")] = Limits.elements,
    max_samples: Annotated[int, _limit("Runs of a sampled format, which takes at least 30.", 30)] = Limits.samples,
    max_seconds: Annotated[float, _limit("Running time of a job.", 0.1)] = Limits.seconds,
    max_kept: Annotated[int, _limit("Ended jobs that are kept; the oldest go first.")] = Limits.kept_jobs,
) -> None:
    """Serve checks and audits over HTTP, with a page for the browser."""
    with common.refusing_bad_input():
        access = Access(host, token, tuple(allow_host or ()))
        if not (find_spec("fastapi") and find_spec("uvicorn")):
            raise InputError([Fault("", "the service is not installed", 'Run: pip install "rcverify[serve]"')])
        import platformdirs
        import uvicorn

        from rcverify.cli.service.app import build_service
        from rcverify.engine.runs.threads import usable_cores

        limits = Limits(max_body, max_queue, max_elements, max_samples, max_seconds, max_kept)
        folder = data or platformdirs.user_data_path("rcverify") / "service"
        listener = _listen(host, port)
        service = build_service(folder, access, limits, jobs or usable_cores())
    name = f"[{host}]" if ":" in host else host
    common.print_message(f"Serving on http://{name}:{listener.getsockname()[1]}/ (Ctrl-C stops it). Jobs: {folder}")
    config = uvicorn.Config(service, log_level="warning", lifespan="on", ws="none", timeout_graceful_shutdown=3)
    uvicorn.Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        problem = f"cannot listen on {host}, port {port}: {error.strerror}"
        raise InputError([Fault("", problem, "Choose another --port or --host.")]) from None
