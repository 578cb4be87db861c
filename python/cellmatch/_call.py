"""Runs a request in the library, without the GIL, so that signals are still heard.

Python runs signal handlers only on the main thread. So a large call runs on another thread, while the main one waits in slices. Handing
it over takes longer than a small solve does, so a small call stays on the main thread, and the library runs the handlers between slices.
"""

import ctypes
import threading
from typing import Any

from . import _messages
from ._library import INTERPRETER, library
from ._wire import Request, fields_of

# Reading the values is not cut into slices, and more than these would delay a signal.
MOST_VALUES_IN_PLACE = 100_000

# Windows delivers Ctrl-C only between waits.
WAIT_SECONDS = 0.1

# A cancelled solve ends well within this. A large frame or drop may not, and then ends unattended.
WIND_DOWN_SECONDS = 0.2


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
            if threading.current_thread() is not threading.main_thread():
                self._run()
            elif is_small:
                self._size = self._functions.cellmatch_run_hearing_signals(self._ticket, self._text, len(self._text), INTERPRETER)
            else:
                self._run_on_thread()
            reply = bytearray(self._size)
            self._functions.cellmatch_read(self._ticket, ctypes.c_ubyte.from_buffer(reply))
            return reply
        finally:
            self._functions.cellmatch_close(self._ticket)

    def _run(self) -> None:
        self._size = self._functions.cellmatch_run(self._ticket, self._text, len(self._text))

    def _run_on_thread(self) -> None:
        finished = threading.Event()

        def work() -> None:
            self._run()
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
