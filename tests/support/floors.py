"""A test that excuses a refusal or a failure must show that enough of its examples needed no excuse."""

from functools import wraps

_reached = []


def reached(condition=True):
    """Counts the present example towards the floor. Call it after the assertions that an excuse would skip."""
    _reached.append(bool(condition))


def floor(least):
    """Goes above `given`."""

    def decorate(test):
        @wraps(test)
        def counted(*arguments, **fixtures):
            _reached.clear()
            test(*arguments, **fixtures)
            assert sum(_reached) >= least, f"{sum(_reached)} examples needed no excuse, which is fewer than {least}"

        return counted

    return decorate
