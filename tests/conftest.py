"""Tests never touch the user's own cache or database."""

import os

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session", autouse=True)
def scratch_folders(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rcverify")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RCVERIFY_CACHE", str(folder / "cache"))
        patch.setenv("RCVERIFY_DB", str(folder / "tests.duckdb"))
        yield
