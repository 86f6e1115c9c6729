"""Running many analyses: workers and the cache."""

from rcverify.engine.runs.runner import Progress, Runner, Tally

__all__ = ["Progress", "Runner", "Tally"]
