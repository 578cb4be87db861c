"""Runs a request in the library, without the GIL, so that signals are still heard.

Python handles signals only on the main thread, and only between its own instructions. So a long call runs on another thread while
the main one waits. Starting that thread takes longer than a small solve, so after a quick call the next is tried in place. If it
outlasts the patience, it is given up and run again on a thread.
"""

import ctypes
import threading
import time
from typing import Any

from . import _messages
from ._library import library
from ._wire import Request, fields_of

PATIENCE_MS = 20
NO_END = -1

# Beside a call that takes longer than this, starting a thread costs little.
QUICK_SECONDS = 0.004

# Reading the values cannot be given up halfway, and more than these would take a good part of the patience.
MOST_VALUES_IN_PLACE = 100_000

# Windows delivers Ctrl-C only between waits.
WAIT_SECONDS = 0.1

# A cancelled solve ends well within this. A large frame or drop may not, and then ends unattended.
WIND_DOWN_SECONDS = 0.2

_last_was_quick = False


def call(request: Request, may_be_quick: bool = True) -> dict[str, Any]:
    """The fields of the reply. Its refusal is raised."""
    fields = fields_of(_Call(request).reply(may_be_quick and request.size <= MOST_VALUES_IN_PLACE))
    if "error" in fields:
        raise _messages.refusal(fields, request.keywords)
    return fields


class _Call:
    """It holds the request, and so its arrays, for as long as any thread runs it."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._text = request.encoded()
        self._functions = library()
        self._ticket = self._functions.cellmatch_open()
        self._size = 0

    def reply(self, is_small: bool) -> bytearray:
        try:
            if threading.current_thread() is threading.main_thread():
                self._run_hearing_signals(is_small)
            else:
                self._run(NO_END)
            reply = bytearray(self._size)
            self._functions.cellmatch_read(self._ticket, ctypes.c_ubyte.from_buffer(reply))
            return reply
        finally:
            self._functions.cellmatch_close(self._ticket)

    def _run(self, patience: int) -> None:
        self._size = self._functions.cellmatch_run(self._ticket, self._text, len(self._text), patience)

    def _run_hearing_signals(self, is_small: bool) -> None:
        global _last_was_quick
        start = time.perf_counter()
        if is_small and _last_was_quick:
            self._run(PATIENCE_MS)
        if self._size == 0:
            self._run_on_thread()
        _last_was_quick = time.perf_counter() - start < QUICK_SECONDS

    def _run_on_thread(self) -> None:
        finished = threading.Event()

        def work() -> None:
            self._run(NO_END)
            finished.set()

        try:
            threading.Thread(target=work, name="cellmatch", daemon=True).start()
        except RuntimeError:
            # No thread starts while the interpreter shuts down, or at the system's limit.
            work()
        try:
            while not finished.wait(WAIT_SECONDS):
                pass
        except BaseException:
            self._functions.cellmatch_close(self._ticket)
            finished.wait(WIND_DOWN_SECONDS)
            raise
