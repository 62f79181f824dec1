"""Steps a run through `cellsim serve`. docs/co-simulation.md lists the keys of every message."""

import json
import os
import subprocess
import tempfile
import warnings
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Protocol

from .program import CellSimError, FilePath, Overrides, assignments, command_line, pass_on_warnings, plain

State = dict[str, Any]
"""`step`, `time`, `done`, and what is observed: by default the coming `offer` and the last step's `result`."""

_encode = json.JSONEncoder(default=plain, allow_nan=False, separators=(",", ":")).encode
_decode = json.JSONDecoder().raw_decode


class Provider(Protocol):
    """Your own model of a household's `external` device. After a reset or a return, its state is yours to put back."""

    def offer(self, step: int) -> Mapping[str, object]:
        """`baseline_kw`, and any of `up_kw`, `down_kw`, `rebound_kw` and `owed_kwh`, for the coming step."""

    def dispatch(self, step: int, set_point_kw: float) -> float:
        """Runs the step, and returns the power that it drew. A set point is positive for less draw."""


class Simulation:
    """A scenario in a process of its own. Use it in a `with` block, or close it. Call `reset` before the first step.

    A command that CellSim refuses raises a CellSimError and leaves the run as it was.
    """

    steps: int
    step_hours: float
    horizon_steps: int
    market: bool
    districts: list[str]
    households: list[str]
    devices: list[str]

    def __init__(
        self,
        scenario: FilePath,
        overrides: Overrides | None = None,
        *,
        providers: Mapping[str, Provider] | None = None,
        threads: int | None = None,
    ) -> None:
        """`providers` has a model for each external household, by the name "district/household"."""
        arguments = command_line("serve", scenario, overrides, threads)
        self._providers = providers or {}
        self._log = tempfile.TemporaryFile()
        self._process = subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._log)
        self._greet()
        self._warned = self._read_log()
        pass_on_warnings(self._warned)

    def __enter__(self) -> "Simulation":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def reset(self, *, overrides: Overrides | None = None, **keys: object) -> State:
        """Starts a run. It takes `seed`, `start`, `end`, `stress`, `inputs` and `observe`; none outlasts the next reset."""
        state = self._ask({"type": "reset", "overrides": assignments(overrides), **keys})
        for warning in self._greet():
            if warning not in self._warned:
                self._warned += f"\n{warning}"
                warnings.warn(warning, stacklevel=2)
        return state

    def step(self, **command: object) -> State:
        """Runs the coming step, as the scenario has it or with keys such as `request_kw` and `set_points_kw`."""
        return self._ask({"type": "step", **command})

    def save(self) -> int:
        """Keeps the present state until the next reset, and returns its number."""
        return int(self._ask({"type": "save"})["id"])

    def return_to(self, saved: int) -> State:
        """Goes on from a saved state, as if the steps since had not been taken."""
        return self._ask({"type": "return", "id": saved})

    def forget(self, saved: int) -> None:
        """Frees a saved state's memory."""
        self._ask({"type": "forget", "id": saved})

    def finish(self, out: FilePath | None = None) -> dict[str, Any]:
        """After the last step: returns `summary` and `warnings`, and writes the result files if `out` names a folder."""
        return self._ask({"type": "finish", "out": None if out is None else os.path.abspath(out)})

    def close(self) -> None:
        self._end_process()
        self._log.close()

    def _greet(self) -> list[str]:
        """Takes over the present run's description, and returns the warnings about its inputs."""
        hello = self._ask({"type": "hello", "protocol": 1})
        self.steps, self.step_hours, self.horizon_steps = hello["steps"], hello["step_hours"], hello["horizon_steps"]
        self.districts, self.households, self.devices = hello["districts"], hello["households"], hello["devices"]
        self.market = hello["market"]
        return list(hello["warnings"])

    def _ask(self, message: Mapping[str, object]) -> dict[str, Any]:
        if self._log.closed:
            raise CellSimError("This simulation is closed.")
        line = _encode(message)
        try:
            answer = self._exchange(line)
            while answer["type"] in ("offer", "dispatch"):
                answer = self._exchange(_encode(self._provide(answer)))
        except BaseException:
            # Halfway through an exchange, the next call would get this one's answer.
            self.close()
            raise
        if answer["type"] == "error":
            raise CellSimError(answer["message"])
        return answer

    def _exchange(self, line: str) -> dict[str, Any]:
        assert self._process.stdin and self._process.stdout
        with suppress(OSError):
            self._process.stdin.write(line.encode() + b"\n")
            self._process.stdin.flush()
        reply = self._process.stdout.readline()
        if not reply.endswith(b"\n"):
            self._end_process()
            raise CellSimError(self._read_log().strip() or f"cellsim ended with status {self._process.returncode}.")
        answer: dict[str, Any] = _decode(reply.decode())[0]
        return answer

    def _provide(self, question: Mapping[str, Any]) -> Mapping[str, object]:
        name, step = question["household"], question["step"]
        if "error" in question:
            raise CellSimError(f"The provider of {name}, in step {step}: {question['error']}")
        if name not in self._providers:
            raise CellSimError(f"The household '{name}' is external. Give its model under that name in providers.")
        if question["type"] == "offer":
            return dict(self._providers[name].offer(step))
        return {"actual_kw": self._providers[name].dispatch(step, question["set_point_kw"])}

    def _read_log(self) -> str:
        self._log.seek(0)
        return self._log.read().decode(errors="replace")

    def _end_process(self) -> None:
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                assert pipe
                pipe.close()
        try:
            self._process.wait(timeout=10)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
