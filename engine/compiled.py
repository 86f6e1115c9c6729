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
# Everything but "no NaN" and "no infinity", by which divergence is detected. Not in plane stress, where cracking
# would magnify the differences between processors.
_FAST_MATH = {"fibre": {"nsz", "arcp", "contract", "afn", "reassoc"}}
_announcing = threading.Lock()
_announced: set[object] = set()


def _code_folder(module: str) -> Path:
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("rcverify") / "compiled"
    return Path(root) / source_digest(module)


def _jit(function: Kernel, inline: str) -> Kernel:
    import numba

    package = function.__module__.split(".")[-2]
    # With a single copy of each callee, freshly compiled and cached code agree to the last bit.
    options: dict[str, Any] = {"inline": inline, "forceinline": True, "no_cfunc_wrapper": True}
    options |= {"error_model": "numpy", "nogil": True, "fastmath": _FAST_MATH.get(package, False)}
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_code_folder(function.__module__))
    try:
        return cast(Kernel, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder can be written: compile in every process.
        return cast(Kernel, numba.njit(**options)(function))
    finally:
        numba.config.CACHE_DIR = before


def compiled(function: Kernel) -> Kernel:
    return _jit(function, "never")


def inlined(function: Kernel) -> Kernel:
    """For small kernels in hot loops, where passing arrays to a call would cost more than the work."""
    return _jit(function, "always")


def announce_compiling(kernel: Any) -> None:
    """Say so on standard error if `kernel` is about to be compiled, since that looks like a hang."""
    with _announcing:
        if not hasattr(kernel, "signatures") or kernel.signatures or kernel in _announced:
            return
        _announced.add(kernel)
    folder = kernel.stats.cache_path
    if not folder or not any(Path(folder).glob(f"*.{kernel.__name__}-*.nbi")):
        print(
            "Compiling the solver. This happens once for each solver, and may take a minute.",
            file=sys.stderr,
            flush=True,
        )
