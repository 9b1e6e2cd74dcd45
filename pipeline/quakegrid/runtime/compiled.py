"""Compile numerical kernels with numba, and cache them outside the installation."""

import gc
import getpass
import hashlib
import os
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
import numpy as np
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

from quakegrid.runtime.heartbeat import HEART
from quakegrid.runtime.kernel_cache import KernelCache
from quakegrid.runtime.kernel_lock import first_or_after
from quakegrid.runtime.lean_compiler import LeanCompiler
from quakegrid.runtime.waiting import COMPILING, say

F = TypeVar("F", bound=Callable[..., Any])

# Multiplications may fuse with additions, but infinities and NaN must keep their meaning.
_OPTIONS: dict[str, Any] = {"fastmath": {"contract", "nsz"}, "error_model": "numpy", "nogil": True}

_PACKAGE = Path(__file__).parents[1]
# Far quicker than parsing. A match in a docstring only adds a file that was not needed.
_IMPORT = re.compile(
    r"^ *(?:from +(?P<origin>[\w.]+) +)?import +(?P<names>\([^)]*\)|.*)", re.MULTILINE
)


class _Compiling(event.Listener):
    """Compiling does not count against a case's timeout."""

    def on_start(self, _: object) -> None:
        HEART.pause(1)

    def on_end(self, _: object) -> None:
        HEART.pause(-1)


event.register("numba:compiler_lock", _Compiling())


def kernel(function: F) -> F:
    """Compile a function at its first call. It runs without the GIL, so a worker stays alive."""
    return _cached(function, _nrt=True)


def tight_kernel(function: F) -> F:
    """A kernel that counts no references to its arrays, and so cannot make or return one."""
    return _cached(function, _nrt=False, pipeline_class=LeanCompiler)


def inlined(function: F) -> F:
    """A part of a tight kernel. Python cannot call it."""
    return _part(function, forceinline=True)


def called(function: F) -> F:
    """A part that is too large to be copied into each of its callers."""
    return _part(function, forceinline=False)


def _part(function: F, forceinline: bool) -> F:
    options = _OPTIONS | {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    compiler = numba.njit(forceinline=forceinline, pipeline_class=LeanCompiler, **options)
    return cast(F, compiler(function))


def _cached(function: F, **options: Any) -> F:
    dispatcher = numba.njit(no_cfunc_wrapper=True, **options, **_OPTIONS)(function)
    if folder := _cache_folder(Path(function.__code__.co_filename)):
        usual = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = folder
        try:
            with suppress(OSError, RuntimeError):  # the folder takes no more files
                dispatcher._cache = KernelCache(function)
        finally:
            numba.config.CACHE_DIR = usual
    dispatcher.compile = partial(_load_or_compile, dispatcher, dispatcher.compile)
    return cast(F, dispatcher)


def _load_or_compile(dispatcher: Any, usual: Callable[[Any], Any], signature: Any) -> Any:
    """Of the processes that lack a kernel, one compiles it, and the others then load it."""
    if isinstance(signature, tuple) and signature in dispatcher.overloads:
        return usual(signature)
    turn: AbstractContextManager[None] = nullcontext()
    if isinstance(dispatcher._cache, KernelCache):
        lock = dispatcher._cache.lock_if_missing(signature, dispatcher.targetctx)
        if lock is None:
            return usual(signature)
        turn = first_or_after(lock)
    _tell_of_compiling()
    with global_compiler_lock, HEART.compiling(), turn, _without_collection():
        return usual(signature)


@contextmanager
def _without_collection() -> Iterator[None]:
    """numba makes so many objects that looking for garbage among them takes a tenth of its time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@cache
def _tell_of_compiling() -> None:
    """Once, in a process that has someone to tell."""
    say(COMPILING)


def sources_of(module: Path) -> list[Path]:
    """A module's file, and those of quakegrid that it imports, however indirectly."""
    found = {module}
    unread = [module]
    while unread:
        new = _imported_by(unread.pop()) - found
        found |= new
        unread += new
    return sorted(found)


@cache
def _imported_by(module: Path) -> frozenset[Path]:
    places = []
    for statement in _IMPORT.finditer(module.read_text(encoding="utf-8")):
        origin = statement["origin"] or ""
        dots = len(origin) - len(origin.lstrip("."))
        start = module.parents[dots - 1] if dots else _PACKAGE.parent
        base = start.joinpath(*origin.split("."))
        # What is taken from a package may be a module itself.
        names = re.findall(r"\w[\w.]*", statement["names"])
        places += [base, *(base.joinpath(*name.split(".")) for name in names)]
    files = (
        file
        for place in places
        if place.is_relative_to(_PACKAGE)
        for file in (place.with_suffix(".py"), place / "__init__.py")
    )
    return frozenset(file for file in files if file.is_file())


@cache
def _cache_folder(module: Path) -> str | None:
    """A writable folder named after all that a module's kernels are compiled from.

    numba notices a change only in the file of the function itself. It misses one in a function
    that is called, or in a constant that is frozen into the code.
    """
    versions = (numba.__version__, llvmlite.__version__, np.__version__)
    digest = hashlib.blake2b(repr(versions).encode(), digest_size=8)
    for source in sources_of(module):
        digest.update(source.read_bytes())
    for root in _cache_roots():
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            if hasattr(os, "getuid") and root.stat().st_uid != os.getuid():
                continue  # cached code gets run, so it must be our own
            folder = root / digest.hexdigest()
            folder.mkdir(exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return str(folder)
    return None


def _cache_roots() -> Iterator[Path]:
    for variable in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"):
        if os.environ.get(variable):
            yield Path(os.environ[variable], "quakegrid")
    with suppress(RuntimeError):  # an account with no home
        yield Path.home() / ".cache" / "quakegrid"
    user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
    yield Path(tempfile.gettempdir(), f"quakegrid-{user}")
