"""How a command ends. 0 and 1 are verdicts, so nothing else may end with them."""

import json
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress

from rcverify.cli.streams import OutputLost

DONE, FAILED, BAD_INPUT, INCONCLUSIVE, INTERRUPTED = 0, 1, 2, 3, 130


def as_internal(error: BaseException) -> Exception:
    """Prints the traceback, for whoever reports the fault."""
    print("".join(traceback.format_exception(error)).rstrip(), file=sys.stderr)
    return RuntimeError(f"internal error in rcverify ({type(error).__name__}: {error})")


def _stop(code: int, error: Exception) -> int:
    for line in str(error).splitlines():
        print(f"error: {line}", file=sys.stderr)
    if "--json" in sys.argv:
        with suppress(OutputLost):
            print(json.dumps({"file": getattr(error, "file", None), "error": str(error)}), flush=True)
    return code


def _of_exit(ending: SystemExit) -> int:
    """Libraries exit with 1 for reasons of their own. A command gives its verdict by typer.Exit."""
    from typer import Abort, Exit

    if ending.code is None:
        return DONE
    if isinstance(ending.code, int) and (ending.code != FAILED or isinstance(ending.__context__, Exit)):
        return ending.code
    if isinstance(ending.__context__, Abort) and isinstance(ending.__context__.__cause__, KeyboardInterrupt):
        return INTERRUPTED
    return _stop(INCONCLUSIVE, as_internal(ending))


def _is_bad_input(error: BaseException) -> bool:
    errors = sys.modules.get("rcverify.engine.errors")  # Not imported here, since the import may be what failed.
    return isinstance(error, OSError) or (errors is not None and isinstance(error, errors.InputError))


def exit_code_of(run: Callable[[], object]) -> int:
    """Whatever happens in it."""
    code = DONE
    try:
        try:
            run()
        except SystemExit as ending:
            code = _of_exit(ending)
        finally:
            sys.stdout.flush()
    except OutputLost as lost:
        if not isinstance(lost.cause, BrokenPipeError):  # A reader such as `head` leaves on purpose.
            print(f"error: standard output cannot be written: {lost.cause.strerror}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BaseException as error:
        if isinstance(error, Exception) and _is_bad_input(error):
            return _stop(BAD_INPUT, error)
        return _stop(INCONCLUSIVE, as_internal(error))
    return code
