"""The routes that submit jobs, follow them and fetch what they made."""

import json
from dataclasses import replace
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, Field

from rcverify.cli.service.dispatch import Dispatcher
from rcverify.cli.service.refusals import Refusal
from rcverify.cli.service.settings import Limits
from rcverify.cli.service.store import JobStatus, Part, Store
from rcverify.cli.service.tasks import AuditTask, CheckTask, require_within_limits
from rcverify.engine.errors import Fault, InputError
from rcverify.engine.kinds.table import kind_of
from rcverify.engine.member import Member, parse_member
from rcverify.engine.member.rated import rated_actions
from rcverify.engine.routes.choice import require_route

_REPORT_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:"


class Preview(BaseModel):
    name: str
    kind: str
    drawing: str | None = Field(description="SVG, or null for a kind that has no drawing.")


def _taking(description: str) -> dict[str, Any]:
    content = {"application/toml": {"schema": {"type": "string"}}, "application/json": {"schema": {"type": "object"}}}
    return {"requestBody": {"required": True, "description": description, "content": content}}


_TAKES_MEMBER = _taking("A member file, or the same keys as JSON. GET /v1/schema describes them.")


async def _body(request: Request) -> bytes:
    return await request.body()


Body = Annotated[bytes, Depends(_body)]


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        if key in mapping:
            raise ValueError(f"the key {key[:50]!r} is given twice")
        mapping[key] = value
    return mapping


def member_from(body: bytes, limits: Limits) -> Member:
    """No TOML file starts with a brace, so the content type, which clients often get wrong, is not needed."""
    source: bytes | dict[str, Any] = body
    if body.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"{"):
        try:
            source = json.loads(body, object_pairs_hook=_without_repeats)
        except (ValueError, RecursionError) as error:
            raise InputError([Fault("", f"this is not valid JSON: {error}")]) from None
    member = parse_member(source, folder=None)  # Without a folder, it can name no file.
    kind_of(member, "check")
    require_within_limits(member, limits)
    return member


def job_routes(store: Store, dispatcher: Dispatcher, limits: Limits) -> APIRouter:
    router = APIRouter(tags=["jobs"])

    @router.post("/preview", openapi_extra=_TAKES_MEMBER)
    def preview(body: Body) -> Preview:
        """Read a member and draw it, without analysing it."""
        from rcverify.report import member_drawing

        member = member_from(body, limits)
        return Preview(name=member.name, kind=member.kind, drawing=member_drawing(member))

    def wanted_check(
        body: Body,
        formats: Annotated[list[str] | None, Query(alias="format", description="In place of the file's.")] = None,
        report: Annotated[bool, Query(description="Whether to make the HTML report too.")] = True,
        route: Annotated[
            str | None, Query(description="best, sections, stress-field or non-linear, in place of the file's.")
        ] = None,
    ) -> CheckTask:
        dispatcher.require_room()
        require_route(route)
        return CheckTask(member_from(body, limits), tuple(formats or ()), report, limits, route)

    def queued(task: CheckTask, response: Response) -> JobStatus:
        return accepted(dispatcher.submit(task.verb, task.member.name, task), response)

    @router.post("/checks", status_code=202, openapi_extra=_TAKES_MEMBER)
    def submit_check(task: Annotated[CheckTask, Depends(wanted_check)], response: Response) -> JobStatus:
        """Queue a check, as `rcverify check` makes it."""
        return queued(task, response)

    @router.post("/ratings", status_code=202, openapi_extra=_TAKES_MEMBER)
    def submit_rating(
        task: Annotated[CheckTask, Depends(wanted_check)],
        response: Response,
        action: Annotated[str | None, Query(description="By default all variable actions.")] = None,
    ) -> JobStatus:
        """Queue a rating, as `rcverify rate` makes it."""
        rated_actions(task.member, action)
        return queued(replace(task, verb="rate", arguments={"action": action}), response)

    @router.post("/sizings", status_code=202, openapi_extra=_TAKES_MEMBER)
    def submit_sizing(
        task: Annotated[CheckTask, Depends(wanted_check)],
        response: Response,
        vary: Annotated[list[str], Query(description="A key, or KEY=A,B,C. May be repeated.")],
        beta: Annotated[float | None, Query(description="In place of the file's target.")] = None,
    ) -> JobStatus:
        """Queue a sizing, as `rcverify size` makes it. The result holds the member file."""
        return queued(replace(task, verb="size", arguments={"vary": vary, "beta": beta}), response)

    @router.post("/audits", status_code=202, openapi_extra=_taking("A saved result, or a member file with claims."))
    def submit_audit(body: Body, response: Response) -> JobStatus:
        """Queue an audit, as `rcverify audit` makes it."""
        return accepted(dispatcher.submit("audit", "", AuditTask(body, limits)), response)

    def accepted(job: str, response: Response) -> JobStatus:
        response.headers["Location"] = f"/v1/jobs/{job}"
        return job_status(job)

    @router.get("/jobs/{job}")
    def job_status(job: str) -> JobStatus:
        """How far a job is."""
        if status := store.status(job):
            return status
        raise Refusal(404, "not-found", f"There is no such job. The service keeps the last {limits.kept_jobs}.")

    @router.post("/jobs/{job}/cancel")
    def cancel_job(job: str) -> JobStatus:
        """Stop a job. One that has ended stays as it is."""
        dispatcher.cancel(job)
        return job_status(job)

    def stored(job: str, part: Part) -> str:
        status = job_status(job)
        if status.state in ("queued", "running"):
            raise Refusal(409, "not-finished", f"The job is {status.state}.", headers={"Retry-After": "1"})
        if status.state != "done":
            raise Refusal(409, status.state, status.error or "")
        if (content := store.part(job, part)) is None:
            raise Refusal(404, "not-found", f"This job made no {part}.")
        return content

    @router.get("/jobs/{job}/result", response_model=dict[str, Any])
    def job_result(job: str) -> Response:
        """What the command prints with `--json`."""
        return Response(stored(job, "result"), media_type="application/json")

    @router.get("/jobs/{job}/report", response_class=HTMLResponse)
    def job_report(job: str) -> Response:
        """The report of a check, in one file."""
        return HTMLResponse(stored(job, "report"), headers={"Content-Security-Policy": _REPORT_POLICY})

    return router
