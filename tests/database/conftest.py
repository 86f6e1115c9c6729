import shutil

import pytest

from rcverify.database import Store


@pytest.fixture(scope="session")
def fresh_store(tmp_path_factory):
    """Holds only the bundled data. Tests that write use `store`."""
    return Store(tmp_path_factory.mktemp("store") / "fresh.duckdb")


@pytest.fixture
def store(fresh_store, tmp_path):
    return Store(shutil.copy(fresh_store.path, tmp_path / "tests.duckdb"))
