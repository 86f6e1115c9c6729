"""Results in a notebook. The engine draws nothing itself: it asks whoever is registered under an entry point."""

ENTRY_POINT = "rcverify.display"


class Displayed:
    """A result that Jupyter shows as HTML, or as its `repr` where no renderer is installed."""

    def _repr_html_(self) -> str | None:
        from importlib.metadata import entry_points

        for entry in entry_points(group=ENTRY_POINT, name="html"):
            page: str = entry.load()(self)
            return page
        return None
