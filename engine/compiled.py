"""The decorator for numba kernels, and where their machine code is kept.

numba notices a change only in the file of the function that it caches, not in the functions that this one calls.
So the code is kept in a folder named after all the source that a kernel can reach. That folder is the user's, which
also lets a read-only install compile once.
"""

import os
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import platformdirs

from rcverify.engine.sources import source_digest

Kernel = TypeVar("Kernel", bound=Callable[..., Any])
Result = TypeVar("Result")
# Everything but "no NaN" and "no infinity", by which divergence is detected. Not in plane stress, where cracking
# would magnify the differences between processors.
_FAST_MATH = {"fibre": {"nsz", "arcp", "contract", "afn", "reassoc"}}
_announcing = threading.Lock()
_announced: set[object] = set()


def _code_folder(module: str) -> Path:
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("rcverify") / "compiled"
    return Path(root) / source_digest(module)


def _options(function: Callable[..., Any]) -> dict[str, Any]:
    package = function.__module__.rpartition(".")[0].rpartition(".")[2]
    # With a single copy of each callee, freshly compiled and cached code agree to the last bit.
    options: dict[str, Any] = {"forceinline": True, "no_cfunc_wrapper": True}
    return options | {"error_model": "numpy", "nogil": True, "fastmath": _FAST_MATH.get(package, False)}


def _jit(function: Kernel, **more: Any) -> Kernel:
    import numba

    options = _options(function) | more
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_code_folder(function.__module__))
    try:
        return cast(Kernel, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder can be written: compile in every process.
        return cast(Kernel, numba.njit(**options)(function))
    finally:
        numba.config.CACHE_DIR = before


def compiled(function: Kernel) -> Kernel:
    return _jit(function, _nrt=True)


def in_place(function: Kernel) -> Kernel:
    """It makes no array and returns none. So it need not count references, which small arrays would notice."""
    return _jit(function, _nrt=False)


def inlined(function: Kernel) -> Kernel:
    """Copied into its caller before compiling, which is slower to compile.

    It is for hot loops, where passing arrays to a call would cost more than the work, and for laws that the fibres
    use, because the copy takes on its caller's fast arithmetic.
    """
    return _jit(function, inline="always")


def _part(function: Kernel) -> Kernel:
    """Only kernels can call it, and its machine code is kept as a part of theirs."""
    import numba

    return cast(Kernel, numba.njit(no_cpython_wrapper=True, **_options(function))(function))


def one_of(*laws: Callable[..., Result]) -> Callable[..., Result]:
    """For kernels: `one_of(f, g)(place, x)` is f(x) at place 0 and g(x) at place 1. The laws are plain functions."""
    first = _part(laws[0])
    others = one_of(*laws[1:]) if laws[1:] else first

    def choose(place: int, *arguments: Any) -> Result:
        return first(*arguments) if place == 0 else others(place - 1, *arguments)

    def last(place: int, *arguments: Any) -> Result:
        return first(*arguments)

    chosen = choose if laws[1:] else last
    chosen.__qualname__ = f"from.{laws[0].__module__}.{laws[0].__name__}"  # Machine code is linked by name.
    return _part(chosen)


def announce_compiling(kernel: Any) -> None:
    """Say so on standard error if `kernel` is about to be compiled, since that looks like a hang."""
    with _announcing:
        if not hasattr(kernel, "overloads") or kernel.overloads or kernel in _announced:
            return
        _announced.add(kernel)
    folder = kernel.stats.cache_path
    if not folder or not any(Path(folder).glob(f"*.{kernel.__name__}-*.nbi")):
        print(
            "Compiling the solver. This happens once for each solver, and may take a minute.",
            file=sys.stderr,
            flush=True,
        )
