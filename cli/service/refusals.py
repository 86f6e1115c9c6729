"""How the service says no: always a status, a code for programs and a sentence for people."""

from collections.abc import Mapping, Sequence

from pydantic import BaseModel
from starlette.responses import JSONResponse

from rcverify.engine.errors import Fault


class Problem(BaseModel):
    code: str
    error: str
    faults: list[Fault] = []


class Refusal(Exception):
    def __init__(
        self, status: int, code: str, error: str, faults: Sequence[Fault] = (), headers: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(error)
        self.status = status
        self.problem = Problem(code=code, error=error, faults=list(faults))
        self.headers = headers

    def response(self) -> JSONResponse:
        return JSONResponse(self.problem.model_dump(mode="json"), self.status, self.headers)
