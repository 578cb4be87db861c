"""Finds and loads the compiled library, on the first call in each process."""

import ctypes
import os
import sys
import threading

FOLDER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "libraries")
SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")

# What x86-64-v3 adds, in the words of NumPy and of Linux. Without one of them the vector build ends the process.
# LZCNT came with these, and is left out because some virtual machines have it without listing it.
NUMPY_FEATURES = ("AVX2", "FMA3")
LINUX_FLAGS = {"avx2", "fma", "bmi1", "bmi2", "movbe", "f16c"}

# The addresses that the runtime reserves for its heap, in hexadecimal; and the fewest with which it starts.
HEAP_VARIABLE = "DOTNET_GCRegionRange"
LEAST_HEAP = 256 << 20

# What the library needs of Python to run signal handlers, in the order of its struct `Interpreter`.
INTERPRETER = (ctypes.c_void_p * 3)(*(ctypes.cast(ctypes.pythonapi[name], ctypes.c_void_p)
                                      for name in ("PyEval_SaveThread", "PyEval_RestoreThread", "PyErr_CheckSignals")))

_lock = threading.Lock()
_loaded: ctypes.CDLL | None = None
_was_loaded_before_fork = False


def library() -> ctypes.CDLL:
    return _loaded or _load_once()


def path() -> str:
    """The build that suits this processor."""
    vector = os.path.join(FOLDER, "vector" + SUFFIX)
    if not os.environ.get("CELLMATCH_PLAIN") and os.path.exists(vector) and _has_vectors():
        return vector
    return os.path.join(FOLDER, "plain" + SUFFIX)


def _has_vectors() -> bool:
    core = sys.modules.get("numpy._core._multiarray_umath") or sys.modules.get("numpy.core._multiarray_umath")
    features = getattr(core, "__cpu_features__", {})
    if not all(features.get(name) for name in NUMPY_FEATURES):
        return False
    try:
        with open("/proc/cpuinfo", encoding="ascii", errors="replace") as lines:
            return LINUX_FLAGS <= set(next((line for line in lines if line.startswith("flags")), "").split())
    except OSError:
        return True


def _load_once() -> ctypes.CDLL:
    global _loaded
    with _lock:
        if _loaded is None:
            try:
                _loaded = _started(_declared(_open_copy(path()) if _was_loaded_before_fork else ctypes.CDLL(path())))
            except OSError as error:
                raise ImportError(f"CellMatch's library does not load: {error}. Install the package with pip, from its git URL or from a wheel "
                                  "that was built on a system like this one and no newer.") from error
        return _loaded


def _open_copy(source: str) -> ctypes.CDLL:
    """A runtime of its own for a forked child. The inherited one waits for threads that stayed in the parent, and cannot be unloaded."""
    import shutil
    import tempfile

    if hasattr(os, "memfd_create") and os.path.isdir("/proc/self/fd"):
        # It stays open, since the loader would take a later copy under the same number for this one.
        descriptor = os.memfd_create("cellmatch")
        shutil.copyfile(source, f"/proc/self/fd/{descriptor}")
        return ctypes.CDLL(f"/proc/self/fd/{descriptor}")
    with tempfile.TemporaryDirectory() as folder:
        return ctypes.CDLL(shutil.copy(source, folder))


def _declared(functions: ctypes.CDLL) -> ctypes.CDLL:
    ticket = ctypes.c_int64
    functions.cellmatch_open.argtypes = []
    functions.cellmatch_open.restype = ticket
    functions.cellmatch_run.argtypes = [ticket, ctypes.c_char_p, ctypes.c_int32]
    functions.cellmatch_run.restype = ctypes.c_int64
    # A function of this type is called with the GIL, and the exception that it leaves is raised.
    hearing = ctypes.PYFUNCTYPE(ctypes.c_int64, ctypes.c_char_p, ctypes.c_int32, ctypes.c_void_p, ctypes.POINTER(ctypes.c_ubyte), ctypes.c_int32)
    setattr(functions, "cellmatch_run_hearing_signals", hearing(("cellmatch_run_hearing_signals", functions)))
    functions.cellmatch_read.argtypes = [ticket, ctypes.POINTER(ctypes.c_ubyte)]
    functions.cellmatch_read.restype = None
    functions.cellmatch_ask.argtypes = [ticket, ctypes.c_int32]
    functions.cellmatch_ask.restype = ctypes.c_int64
    functions.cellmatch_answer.argtypes = [ticket, ctypes.c_char_p, ctypes.c_int32]
    functions.cellmatch_answer.restype = None
    functions.cellmatch_close.argtypes = [ticket]
    functions.cellmatch_close.restype = None
    return functions


def _free_addresses() -> int | None:
    """The bytes that `ulimit -v` leaves; None if there is no such limit."""
    if sys.platform != "linux" or not os.path.exists("/proc/self/statm"):
        return None
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    with open("/proc/self/statm", encoding="ascii") as sizes:
        return None if limit == resource.RLIM_INFINITY else limit - int(sizes.read().split()[0]) * resource.getpagesize()


def _started(functions: ctypes.CDLL) -> ctypes.CDLL:
    """Under `ulimit -v` the runtime would reserve half of the limit, however little is left, and end the process if it cannot."""
    free = _free_addresses()
    if free is None or HEAP_VARIABLE in os.environ:
        return functions
    if free // 3 < LEAST_HEAP:
        raise MemoryError(f"CellMatch needs {3 * LEAST_HEAP >> 20} MB of address space to start, and `ulimit -v` leaves {free >> 20} MB. Raise that limit.")
    os.environ[HEAP_VARIABLE] = f"{free // 3:x}"
    try:
        functions.cellmatch_close(functions.cellmatch_open())
    finally:
        del os.environ[HEAP_VARIABLE]
    return functions


def _forget() -> None:
    global _lock, _loaded, _was_loaded_before_fork
    _was_loaded_before_fork = _was_loaded_before_fork or _loaded is not None or _lock.locked()
    _lock = threading.Lock()
    _loaded = None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget)
