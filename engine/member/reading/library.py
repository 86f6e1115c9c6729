"""The example files that ship with the package. Some are the templates of `rcverify new`."""

from importlib import import_module
from pathlib import Path

from rcverify.engine.errors import Fault, InputError
from rcverify.engine.member.fields import shown
from rcverify.engine.member.keys import choose_from

TEMPLATES = ("beam", "deep-beam", "wall", "panel", "column", "region", "lap", "anchorage", "external", "formula")
_NAMES_A_FILE = "\ndxf = ", "\noverlay = ", "\n[load_table]"
_FILE_OF = {"region": "corbel"}


def examples() -> dict[str, str]:
    """The text of every example that names no other file, by its name."""
    folder = Path(import_module("rcverify.examples").__path__[0])
    texts = {path.stem: path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.toml"))}
    return {name: text for name, text in texts.items() if not any(sign in text for sign in _NAMES_A_FILE)}


def template(kind: str) -> str:
    """A commented member file to start from."""
    if kind not in TEMPLATES:
        raise InputError([Fault("", f"{shown(kind)} is not a kind of member", choose_from(kind, TEMPLATES))])
    return examples()[_FILE_OF.get(kind, kind)]
