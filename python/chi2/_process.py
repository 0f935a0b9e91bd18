"""Runs the program, and answers what it asks over the pipe."""

from __future__ import annotations

import contextlib
import os
import shutil
import subprocess
import tempfile
from typing import IO, Callable

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]

# Given a request's name and its numbers, computes the answer.
Answerer = Callable[[str, Vector], Vector]

BAD_INPUT = 2


class Chi2Error(RuntimeError):
    """The program failed."""


class InputError(Chi2Error, ValueError):
    """A file, an array or a setting is at fault. The message says which, and how to mend it."""


def run(arguments: list[str], answer: Answerer | None) -> None:
    """Returns once the program has succeeded. Whatever is raised, the program has ended by then."""
    program = shutil.which(os.environ.get("CHI2") or "chi2")
    if program is None:
        raise Chi2Error("The chi2 program was not found. Put it on the path, or set the variable CHI2 to its file.")

    environment = {**os.environ, "CHI2_PIPE": "0" if answer is None else "1"}
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen([program, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, env=environment)
        assert process.stdin is not None and process.stdout is not None
        try:
            _serve(process.stdout, process.stdin, answer)
            process.wait()
        finally:
            process.kill()
            process.wait()
            process.stdout.close()
            with contextlib.suppress(BrokenPipeError):
                process.stdin.close()

        if process.returncode != 0:
            log.seek(0)
            text = "\n" + log.read().decode(errors="replace")
            message = text.rpartition("\nerror: ")[2].strip() or f"chi2 ended with the code {process.returncode}."
            raise (InputError if process.returncode == BAD_INPUT else Chi2Error)(message)


def _serve(requests: IO[bytes], answers: IO[bytes], answer: Answerer | None) -> None:
    while line := requests.readline():
        if answer is None or not line.startswith(b"chi2:"):
            continue

        name, given, wanted = line.decode().removeprefix("chi2:").split()
        numbers = requests.read(8 * int(given))
        if len(numbers) < 8 * int(given):
            return

        values = answer(name, np.frombuffer(numbers, "<f8").copy())
        if values.size != int(wanted):
            raise InputError(f"The answer to '{name}' has {values.size} values, and should have {wanted}.")
        try:
            answers.write(values.astype("<f8").tobytes())
            answers.flush()
        except BrokenPipeError:
            # The program has ended, and its log says why.
            return
