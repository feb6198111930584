"""A time limit that also holds inside sympy and FLINT: the work runs in a child process, which can be killed."""

import os
import pickle
import select
import signal
import time
import traceback
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

from verified.model.errors import InputError

Result = TypeVar("Result")
_GRACE_SECONDS = 0.5
_LONGEST_SECONDS = 10**7


class OutOfTime(Exception):
    pass


class Deadline:
    def __init__(self, seconds: float) -> None:
        if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not seconds > 0:
            raise InputError(f"the timeout must be a positive number of seconds, not {seconds!r}")
        self.seconds = seconds
        self._end = time.monotonic() + min(seconds, _LONGEST_SECONDS)

    @property
    def remaining(self) -> float:
        return self._end - time.monotonic()

    def check(self) -> None:
        if self.remaining < 0:
            raise OutOfTime

    def enforce(self, work: Callable[[], Result]) -> Result:
        """Run `work`, which should call `check` often. If it does not stop by itself, raise `OutOfTime`.

        On a system without fork, the work runs in this process and only its own checks can stop it.
        """
        if not hasattr(os, "fork"):
            return work()
        reading, writing = os.pipe()
        with warnings.catch_warnings():
            # Python warns of threads at a fork. Should the child hang on one's lock, it is killed like any other.
            warnings.simplefilter("ignore", DeprecationWarning)
            child = os.fork()
        if child == 0:
            self._serve(work, writing)
        try:
            os.close(writing)
            answer = self._collect(reading)
        finally:
            os.close(reading)
            _reap(child)
        if not answer:
            raise RuntimeError("the prover's process died without an answer")
        succeeded, value = pickle.loads(answer)
        if not succeeded:
            raise value
        result: Result = value
        return result

    def _serve(self, work: Callable[[], Any], pipe: int) -> None:
        try:
            # The alarm ends this process even if its parent is killed first.
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(int(max(self.remaining, 0)) + 5)
            # SciPy is loaded later, if at all, and its threads only slow the small matrices here.
            os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
            try:
                outcome = True, work()
            except Exception as error:
                error.add_note(traceback.format_exc())
                outcome = False, error
            with os.fdopen(pipe, "wb") as stream:
                stream.write(pickle.dumps(outcome))
        finally:
            os._exit(0)

    def _collect(self, pipe: int) -> bytes:
        poller = select.poll()
        poller.register(pipe, select.POLLIN)
        chunks: list[bytes] = []
        while (patience := self.remaining + _GRACE_SECONDS) > 0:
            if poller.poll(1000 * min(patience, 1)):
                if not (chunk := os.read(pipe, 1 << 16)):
                    return b"".join(chunks)
                chunks.append(chunk)
        raise OutOfTime


def _reap(child: int) -> None:
    try:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
    except (ProcessLookupError, ChildProcessError):
        return  # a caller that ignores SIGCHLD has it reaped by the system
