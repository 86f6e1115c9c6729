import shutil

import pytest

from rcverify.database import Store


@pytest.fixture(scope="session")
def bundled_store(tmp_path_factory):
    return Store(tmp_path_factory.mktemp("validation") / "bundled.duckdb")


@pytest.fixture
def store(bundled_store, tmp_path):
    return Store(shutil.copy(bundled_store.path, tmp_path / "tests.duckdb"))
