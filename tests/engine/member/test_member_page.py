"""The manual's page on the member file keeps up with the schema."""

import re

from member_files import EXAMPLES, known_keys

PAGE = (EXAMPLES.parent / "docs" / "member-file.md").read_text(encoding="utf-8")


def test_every_key_is_documented():
    code = " ".join(re.findall(r"`([^`\n]+)`", PAGE))
    assert known_keys() - set(re.findall(r"\w+", code)) == set()


def test_every_example_is_listed():
    listed = set(re.findall(r"[\w-]+", PAGE.partition("## Examples")[2]))
    assert {path.stem for path in EXAMPLES.glob("*.toml")} - listed == set()


def test_the_python_example_runs(monkeypatch):
    monkeypatch.chdir(EXAMPLES.parent)
    names = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], names)
    assert 'height = "700.0 mm"' in names["text"]
