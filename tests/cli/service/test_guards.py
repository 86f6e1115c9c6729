"""No test here opens a socket to or on anything but loopback: other names are only text in a header."""

import socket

import pytest
from service_cases import EXTERNAL, TOKEN, in_process
from typer.testing import CliRunner

from rcverify.cli.commands import serve
from rcverify.cli.main import build_app
from rcverify.cli.service.settings import Access

pytest.importorskip("fastapi", reason='needs the extra "serve"')


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with in_process(tmp_path_factory.mktemp("service"), body_bytes=5000, elements=2000, samples=50) as client:
        yield client


def refusal(response):
    return response.status_code, response.json()["code"]


def run_serve(*options):
    return CliRunner().invoke(build_app(("serve",)), ["serve", *options], env={"RCVERIFY_TOKEN": None})


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        *((["--host", host], "needs a token") for host in ("0.0.0.0", "::", "", "192.0.2.1", "localhost.invalid")),
        (["--allow-host", "office.invalid"], "needs a token"),
        (["--host", "0.0.0.0", "--token", "short"], "at least 16"),
        (["--host", "0.0.0.0", "--token", ""], "at least 16"),
    ],
)
def test_any_address_but_loopback_is_refused_without_a_good_token(monkeypatch, options, cause):
    monkeypatch.setattr(serve, "_listen", lambda *_: pytest.fail("it tried to listen"))
    result = run_serve(*options)
    assert result.exit_code == 2
    assert cause in result.stderr


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as ours:
        result = run_serve(f"--port={ours.getsockname()[1]}", f"--data={tmp_path}")
    assert result.exit_code == 2
    assert "cannot listen on 127.0.0.1" in result.stderr


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:9", "127.0.0.1:8000", "[::1]:8000"])
def test_loopback_names_are_answered(client, host):
    assert client.get("/health", headers={"Host": host, "Origin": f"http://{host}"}).status_code == 200


@pytest.mark.parametrize(
    "host", ["a.invalid", "127.0.0.1.a.invalid", "a.invalid@localhost", "localhost/x", "192.0.2.1", ""]
)
def test_other_names_are_refused(client, host):
    assert refusal(client.get("/", headers={"Host": host})) == (400, "wrong-host")


def test_names_that_were_allowed_are_answered():
    access = Access("0.0.0.0", TOKEN, ("Office.invalid",))
    assert [access.answers_to(name) for name in ("office.invalid", "192.0.2.1", "a.invalid")] == [True, True, False]


@pytest.mark.parametrize(
    "origin", ["http://a.invalid", "null", "http://127.0.0.1:8001", "http://127.0.0.1:8000.invalid"]
)
def test_other_pages_cannot_submit(client, origin):
    response = client.post("/v1/checks", content=EXTERNAL, headers={"Origin": origin})
    assert refusal(response) == (403, "wrong-origin")
    assert "access-control-allow-origin" not in response.headers


def test_with_a_token_every_route_needs_it_but_the_page_and_health(tmp_path):
    with in_process(tmp_path, Access(token=TOKEN)) as client:
        description = client.get("/openapi.json", headers={"Authorization": f"Bearer {TOKEN}"}).json()
        routes = [(method, path) for path, methods in description["paths"].items() for method in methods]
        assert len(routes) > 10
        for method, path in {*routes, ("get", "/openapi.json")} - {("get", "/health")}:
            for wrong in (b"", f"Bearer {TOKEN}x".encode(), f"Basic {TOKEN}".encode(), b"Bearer \xe9"):
                assert refusal(client.request(method, path, headers={"Authorization": wrong})) == (401, "token-needed")
        assert [client.get(path).status_code for path in ("/", "/page.js", "/health")] == [200] * 3


def test_a_large_body_is_refused_whether_or_not_it_states_its_length(client):
    assert refusal(client.post("/v1/checks", content=b"#" * 5001)) == (413, "body-too-large")
    assert refusal(client.post("/v1/audits", content=iter([b"#" * 3000] * 2))) == (413, "body-too-large")


@pytest.mark.parametrize(
    ("table", "key"),
    [('[analysis]\nelement_size = "40 mm"', "analysis.element_size"), ("samples = 51", "verification.samples")],
)
def test_too_fine_a_mesh_and_too_many_samples_are_refused(client, table, key):
    beam = next(each["text"] for each in client.get("/v1/examples").json() if each["id"] == "transfer-beam")
    response = client.post("/v1/checks", content=f"{beam}\n{table}\n")
    assert refusal(response) == (422, "over-limit")
    assert [fault["key"] for fault in response.json()["faults"]] == [key]


def test_the_page_may_load_nothing_from_elsewhere(client):
    assert "default-src 'none'; script-src 'self'" in client.get("/").headers["content-security-policy"]
    assert [refusal(client.get(path)) for path in ("/docs", "/redoc", "/page/index.html")] == [(404, "not-found")] * 3
