"""Marks submissions on all cores. A worker that hangs or dies is replaced, and costs one entry.

The standard pools cannot end a single worker, which an endless loop in Python calls for.
"""

import multiprocessing
import os
import signal
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from math import ceil
from multiprocessing.connection import wait
from threading import Thread
from time import monotonic
from typing import Any, NamedTuple, Self

from exmor.classroom.marking import Mark, mark
from exmor.classroom.students import Submission
from exmor.course.trials import Exam
from exmor.text.diagnostics import ExmorError, error

SECONDS_FOR_PYTHON = 10.0  # for each trial, at the least

_SHARE_OF_THE_TIME_LIMIT = 0.05
_MOST_WORKERS = 60  # Windows cannot wait for more
_SAFE_PATH = "PYTHONSAFEPATH"
_READY, _TRIAL_DONE = "ready", "trial done"


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Task(NamedTuple):
    submission: int
    first: int
    end: int  # of the trials


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_work, args=(theirs,), daemon=True)
        with _safe_path():
            self.process.start()
        theirs.close()
        self.task: _Task | None = None
        self.trials_done, self.heard_at = 0, monotonic()

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


class Marking:
    """Marks submissions in worker processes.

    Call `work` until `is_done`; it need not block. Leaving the `with` cancels what is left.
    """

    def __init__(self, exam: Exam, submissions: Sequence[Submission], jobs: int | None) -> None:
        self._exam, self._submissions = exam, submissions
        self._marks: dict[_Task, Mark] = {}
        count, trials = min(jobs or core_count(), _MOST_WORKERS), len(exam.trials)
        # A few submissions are shared out by trials; not Python, which may remember between them.
        size = ceil(trials / (1 if len(submissions) >= 2 * count else 4 * count))
        self._tasks = [
            _Task(index, first, min(trials, first + step))
            for index, each in enumerate(submissions)
            for step in [trials if each.is_python else size]
            for first in range(0, trials, step)
        ]
        self._waiting, count = self._tasks[::-1], min(count, len(self._tasks))
        self._workers = [_Worker() for _ in range(count)]
        share = _SHARE_OF_THE_TIME_LIMIT * exam.exercise.time_limit
        self._timeout = max(SECONDS_FOR_PYTHON, share)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_fault: object) -> None:
        self.cancel()

    @property
    def is_done(self) -> bool:
        return len(self._marks) == len(self._tasks)

    @property
    def progress(self) -> float:
        done = sum(task.end - task.first for task in self._marks)
        done += sum(worker.trials_done for worker in self._workers)
        return done / len(self._exam.trials) / len(self._submissions)

    @property
    def marks(self) -> list[Mark]:
        marks: dict[int, Mark] = {}
        for task in self._tasks:
            part, so_far = self._marks[task], marks.get(task.submission)
            # The first error stands, as it would if one worker had all the trials.
            if so_far is None or (so_far.results and not part.results):
                marks[task.submission] = part
            elif so_far.results:
                marks[task.submission] = replace(so_far, results=so_far.results + part.results)
        return list(marks.values())

    def cancel(self) -> None:
        while self._workers:
            self._workers.pop().end()

    def work(self, seconds: float) -> None:
        wait([worker.pipe for worker in self._workers], seconds)
        for worker in list(self._workers):
            try:
                while worker in self._workers and worker.pipe.poll():
                    self._receive(worker, worker.pipe.recv())
            except (EOFError, OSError):
                self._give_up(worker, "It ended the process that ran it.", "Take out exit().")
            else:
                if self._runs_python(worker) and monotonic() > worker.heard_at + self._timeout:
                    message = f"It computed for more than {self._timeout:g} s on one trial."
                    self._give_up(worker, message, "Look for a loop that never ends.")

    def _receive(self, worker: _Worker, news: object) -> None:
        worker.heard_at = monotonic()
        if news == _TRIAL_DONE:
            worker.trials_done += 1
            return
        if news == _READY:
            worker.pipe.send(self._exam)
        elif isinstance(news, Mark) and worker.task is not None:
            self._marks[worker.task] = news
        # What a student's Python has changed in a process must not reach the next student.
        is_spent = self._runs_python(worker)
        worker.task, worker.trials_done = None, 0
        if is_spent or not self._waiting:
            self._retire(worker)
        else:
            worker.task = self._waiting.pop()
            worker.pipe.send((self._submissions[worker.task.submission], worker.task))

    def _runs_python(self, worker: _Worker) -> bool:
        is_python = worker.task is not None and self._submissions[worker.task.submission].is_python
        return is_python and self._exam.allows_python

    def _give_up(self, worker: _Worker, message: str, hint: str) -> None:
        if worker.task is None:
            hint = 'In a script, put the work under: if __name__ == "__main__":'
            raise ExmorError(error("The marking could not be started.", hint))
        file = self._submissions[worker.task.submission].file
        self._marks[worker.task] = Mark((error(message, hint, file),))
        self._retire(worker)

    def _retire(self, worker: _Worker) -> None:
        self._workers.remove(worker)
        worker.end()
        if self._waiting:
            self._workers.append(_Worker())


@contextmanager
def _safe_path() -> Iterator[None]:
    """Keep the current folder off a new Python's path, or it would import a student's pickle.py."""
    earlier, os.environ[_SAFE_PATH] = os.environ.get(_SAFE_PATH), "1"
    try:
        yield
    finally:
        os.environ[_SAFE_PATH] = earlier or ""


def _work(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the teacher's Ctrl-C is for the parent
    for stream in (1, 2):  # a student's print() must not spoil the JSON
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        pipe.send(_READY)
        exam = pipe.recv()
        while True:
            submission, task = pipe.recv()
            part = replace(exam, trials=exam.trials[task.first : task.end])
            try:
                result = mark(submission, part, lambda: pipe.send(_TRIAL_DONE))
            except Exception as fault:
                message = f"ExmoR ran into a fault of its own on this file: {fault!r}."
                result = Mark((error(message, "Please report it.", submission.file),))
            pipe.send(result)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
