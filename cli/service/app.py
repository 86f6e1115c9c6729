"""The service put together."""

from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from http import HTTPStatus
from pathlib import Path
from typing import Any, Literal

from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.security import HTTPBearer
from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

from rcverify.cli.service import library
from rcverify.cli.service.dispatch import Dispatcher
from rcverify.cli.service.guards import Guards
from rcverify.cli.service.jobs import job_routes
from rcverify.cli.service.refusals import Problem, Refusal
from rcverify.cli.service.settings import Access, Limits
from rcverify.cli.service.store import Store
from rcverify.cli.service.tasks import OverLimit
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.verification.inputs import product_version

# Read at the start and served from memory, so that no request leads to the disk.
_PAGE = {
    "/": ("index.html", "text/html"),
    "/page.css": ("page.css", "text/css"),
    "/page.js": ("page.js", "text/javascript"),
}


class Health(BaseModel):
    status: Literal["ok"] = "ok"
    version: str
    queued: int
    running: int


def _as_refusal(error: Exception) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, RequestValidationError):
        error = InputError([Fault(str(each["loc"][-1]), each["msg"]) for each in error.errors()])
    if isinstance(error, InputError):
        return Refusal(422, "over-limit" if isinstance(error, OverLimit) else "bad-input", str(error), error.faults)
    if isinstance(error, HTTPException):
        code = HTTPStatus(error.status_code).phrase.lower().replace(" ", "-")
        return Refusal(error.status_code, code, f"{error.detail}. /openapi.json lists the routes.", (), error.headers)
    return Refusal(500, "internal-error", f"Internal error ({type(error).__name__}). See the service's log.")


async def _answer_error(request: Request, error: Exception) -> Response:
    return _as_refusal(error).response()


def _page_route(file: str, media_type: str) -> Callable[[], Awaitable[Response]]:
    content = (Path(__file__).parent / "page" / file).read_bytes()

    async def serve() -> Response:
        return Response(content, media_type=media_type)

    return serve


def build_service(folder: Path, access: Access, limits: Limits, workers: int) -> ASGIApp:
    """Holds `folder` until the service has shut down. Raises InputError."""
    store = Store(folder, limits.kept_jobs)
    dispatcher = Dispatcher(store, limits, workers)

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        yield
        dispatcher.close()
        store.close()

    # FastAPI's own pages of documentation load their scripts from elsewhere.
    app = FastAPI(title="rcverify", version=product_version(), docs_url=None, redoc_url=None, lifespan=lifespan)
    for kind in (Refusal, InputError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _answer_error)
    for path, (file, media_type) in _PAGE.items():
        app.get(path, include_in_schema=False)(_page_route(file, media_type))

    @app.get("/health")
    async def health() -> Health:
        """Needs no token, and waits for nothing."""
        queued, running = dispatcher.load()
        return Health(version=app.version, queued=queued, running=running)

    refusals: dict[int | str, dict[str, Any]] = {"4XX": {"model": Problem, "description": "Refused"}}
    described_token = [Depends(HTTPBearer(auto_error=False))] if access.token else []  # The guards enforce it.
    for router in (job_routes(store, dispatcher, limits), library.router):
        app.include_router(router, prefix="/v1", responses=refusals, dependencies=described_token)
    return Guards(app, access, limits.body_bytes)
