"""Runs a request in the library, without the GIL, so that signals are still heard.

Python runs signal handlers only on the main thread. So a large call runs on another thread, while the main one waits in slices. Handing
it over takes longer than a small solve does, so a small call stays on the main thread, and the library runs the handlers between slices.
"""

import ctypes
import sys
import threading
from collections.abc import Callable
from typing import Any

from . import _messages
from ._library import INTERPRETER, library
from ._wire import Request, fields_of

# Reading the values is not cut into slices, and more than these would delay a signal.
MOST_VALUES_IN_PLACE = 100_000

# The bytes of a small call's reply, unless it says that it needs more.
USUAL_REPLY = 4096

# Windows delivers Ctrl-C only between waits.
WAIT_SECONDS = 0.1

# From the end of a run that asks questions to the end of its thread.
HANDOVER_SECONDS = 0.005

# A cancelled solve ends well within this. A large frame or drop may not, and then ends unattended.
WIND_DOWN_SECONDS = 0.2

# Answers a question that the library asks during a call.
Answerer = Callable[[dict[str, Any]], Request]


def call(request: Request, may_be_quick: bool = True, answerer: Answerer | None = None) -> dict[str, Any]:
    """The fields of the reply. Its refusal is raised."""
    is_main = threading.get_ident() == threading.main_thread().ident
    is_small = may_be_quick and request.size <= MOST_VALUES_IN_PLACE
    fields = fields_of(_run_in_place(request) if is_main and is_small else _Call(request).reply(is_main, answerer))
    if "error" in fields:
        raise _messages.refusal(fields, request.keywords, request.command == "read")
    return fields


def _run_in_place(request: Request) -> bytearray:
    functions, text, reply = library(), request.encoded(), bytearray(USUAL_REPLY)
    size = functions.cellmatch_run_hearing_signals(text, len(text), INTERPRETER, ctypes.c_ubyte.from_buffer(reply), USUAL_REPLY)
    if size <= USUAL_REPLY:
        return reply[:size]
    ticket = int.from_bytes(reply[:8], sys.byteorder)
    try:
        return _read(functions, ticket, size)
    finally:
        functions.cellmatch_close(ticket)


def _read(functions: ctypes.CDLL, ticket: int, size: int) -> bytearray:
    message = bytearray(size)
    functions.cellmatch_read(ticket, ctypes.c_ubyte.from_buffer(message))
    return message


class _Call:
    """It holds the request, and so its arrays, for as long as any thread runs it."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._text = request.encoded()
        self._functions = library()
        self._ticket = self._functions.cellmatch_open()
        self._size = 0

    def reply(self, is_main: bool, answerer: Answerer | None) -> bytearray:
        try:
            if is_main or answerer is not None:
                self._run_on_thread(answerer)
            else:
                self._run()
            return _read(self._functions, self._ticket, self._size)
        finally:
            self._functions.cellmatch_close(self._ticket)

    def _answer(self, answerer: Answerer) -> bool:
        """Waits a slice for a question, and tells whether one came."""
        size = self._functions.cellmatch_ask(self._ticket, int(1000 * WAIT_SECONDS))
        if size:
            answer = answerer(fields_of(_read(self._functions, self._ticket, size)))
            text = answer.encoded()
            self._functions.cellmatch_answer(self._ticket, text, len(text))
        return bool(size)

    def _run(self) -> None:
        self._size = self._functions.cellmatch_run(self._ticket, self._text, len(self._text))

    def _run_on_thread(self, answerer: Answerer | None) -> None:
        finished = threading.Event()

        def work() -> None:
            self._run()
            finished.set()

        try:
            threading.Thread(target=work, name="cellmatch", daemon=True).start()
        except RuntimeError:
            # No thread starts while the interpreter shuts down, or at the system's limit.
            if answerer is not None:
                raise
            work()
        try:
            while (answerer and self._answer(answerer)) or not finished.wait(HANDOVER_SECONDS if answerer else WAIT_SECONDS):
                pass
        except BaseException:
            self._functions.cellmatch_close(self._ticket)
            finished.wait(WIND_DOWN_SECONDS)
            raise
