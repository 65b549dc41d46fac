"""The process in which a user's code runs. It answers with plain data, so the window never touches that code."""

import os
import pickle
import signal
import sys
import threading
import time
import traceback
from array import array
from collections.abc import Hashable, Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from pwviz.checking.search import Verdict, check
from pwviz.dp.budget import Meter, OverBudget
from pwviz.dp.formulation import Action, Formulation, Move, Node, Reject, State
from pwviz.dp.solution import Color, Solution
from pwviz.dp.transition import Record, StateSet, Transition, expand_table
from pwviz.errors import FormulationError, PwvizError, RunawayError
from pwviz.graph.model import Graph
from pwviz.workbench.calls import Caller
from pwviz.workbench.guard import DECLARATIONS, Guarded
from pwviz.workbench.loading import Declaration, LocalProblem, declaration_of, formulation_in, local_problem
from pwviz.workbench.messages import Entry, Introduction, Reply

_TICK = 0.05


class _Recorder(Formulation):
    """Notes what every trial gives, and numbers the states."""

    def __init__(self, guarded: Guarded) -> None:
        self.guarded = guarded
        self.states: list[State] = []
        self._numbers: dict[State, int] = {}
        self._entries: dict[tuple[bool, type, Hashable], Entry] = {}
        self._unsent: dict[int, tuple[Entry, ...]] = {}
        self._begin()

    def _begin(self) -> None:
        self._outcomes: dict[Hashable, tuple[int, Move | Reject]] = {}
        self._outcome_ids, self._raw_states = array("i"), array("i")

    def actions(self, node: Node) -> list[Action]:
        return self.guarded.actions(node)

    def expand(self, state: State, node: Node, action: Action) -> Move | Reject:
        result = self.guarded.expand(state, node, action)
        key = (
            (result.reason, *result.slots)
            if isinstance(result, Reject)
            else (result.cost, repr(result.picks) if result.picks else "")
        )
        if key not in self._outcomes:
            self._outcomes[key] = (len(self._outcomes), _plain(result, node))
        self._outcome_ids.append(self._outcomes[key][0])
        self._raw_states.append(-1)
        return result

    def normalize(self, state: State) -> State:
        normal = self.guarded.normalize(state)
        try:
            self._raw_states[-1] = self.number(state)
        except (TypeError, FormulationError):
            # Only a normalised state has to be hashable and presentable.
            self._raw_states[-1] = self.number(normal)
        return normal

    def number(self, state: State) -> int:
        found = self._numbers.get(state)
        if found is None:
            entries = self.guarded.entries(state)
            slots = len(entries) - len(self.guarded.counters)
            shown = tuple([self.entry(each, place < slots) for place, each in enumerate(entries)])
            found = self._numbers[state] = len(self.states)
            self.states.append(state)
            self._unsent[found] = shown
        return found

    def entry(self, value: Hashable, is_slot: bool = True) -> Entry:
        if (key := (is_slot, type(value), value)) not in self._entries:
            rank = value if type(value) in (int, Fraction) else 0
            self._entries[key] = Entry(rank, str(value), self.guarded.chip(value) if is_slot else None)  # type: ignore[arg-type]
        return self._entries[key]

    def unsent(self) -> dict[int, tuple[Entry, ...]]:
        found, self._unsent = self._unsent, {}
        return found

    def transition(self, node: Node, numbers: tuple[int, ...], meter: Meter) -> Transition:
        self._begin()
        made = expand_table(self, node, StateSet(tuple(self.states[each] for each in numbers)), meter, lambda: None, {})
        outcomes = tuple(outcome for _, outcome in self._outcomes.values())
        return replace(
            made,
            actions=tuple(Action(str(each.text), tuple(each.slots)) for each in made.actions),
            targets=StateSet(tuple(map(self.number, made.targets.rows))),
            record=Record(
                outcomes, np.array(self._outcome_ids, dtype=np.int32), np.array(self._raw_states, dtype=np.int32)
            ),
        )


def _plain(result: Move | Reject, node: Node) -> Move | Reject:
    if isinstance(result, Reject):
        return Reject(str(result.reason), *result.slots)
    picks = [
        Color(each.slot, tuple(each.labels[: node.size])) if isinstance(each, Color) else each for each in result.picks
    ]
    return Move(None, result.cost, picks)


class Guest:
    """Each public method is a request that the host can make."""

    def __init__(self) -> None:
        self._replies = os.fdopen(os.dup(1), "wb")
        self._requests = os.fdopen(os.dup(0), "rb")
        # What the user prints goes to standard error, and what they read is empty.
        os.dup2(2, 1)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        sys.stdout = sys.stderr
        self._lock, self._call = threading.Lock(), Caller("")
        self._is_busy, self._status = False, ("", 0.0)
        self._if_stuck: Verdict | None = None
        self._recorders: list[_Recorder] = []

    def load(self, file: str, source: str) -> Declaration:
        self._call.file = file
        sys.path.insert(0, str(Path(file).parent))
        formulation = formulation_in(source, self._call)
        self._kind: type[LocalProblem] = local_problem(formulation, self._call)
        return declaration_of(formulation, self._call)

    def introduce(self, arguments: Mapping[str, Any]) -> Introduction:
        guarded = self._kind.guarded(arguments)
        self._recorders.append(recorder := _Recorder(guarded))
        declared = {name: getattr(guarded, name) for name in DECLARATIONS} | {"start": recorder.number(guarded.start)}
        return Introduction(
            len(self._recorders) - 1, declared, list(map(recorder.entry, guarded.legend())), recorder.unsent()
        )

    def transition(self, which: int, node: Node, states: tuple[int, ...], meter: Meter) -> tuple[Transition, object]:
        recorder = self._recorders[which]
        return recorder.transition(node, states, meter), recorder.unsent()

    def hook(self, which: int, name: str, state: int, *arguments: Any) -> object:
        return getattr(self._recorders[which].guarded, name)(self._recorders[which].states[state], *arguments)

    def source_line(self, which: int, hook: str, first: Any, *others: Any) -> int | None:
        recorder = self._recorders[which]
        return recorder.guarded.source_line(hook, first if hook == "actions" else recorder.states[first], *others)

    def pose(self, settings: Mapping[str, Any], graph: Graph) -> None:
        self._posed = self._kind(settings), graph

    def judge(self, hook: str, solution: Solution) -> object:
        return getattr(self._posed[0], hook)(self._posed[1], solution)

    def check(self, time_limit: float) -> Verdict:
        def watch(verdict: Verdict) -> None:
            self._if_stuck = verdict

        def report(activity: str, share: float) -> None:
            self._status = (activity, share)

        return check(self._kind, time_limit, report, watch)

    def _send(self, reply: Reply, content: object = None) -> None:
        data = pickle.dumps((reply, content), pickle.HIGHEST_PROTOCOL)
        with self._lock:
            try:
                self._replies.write(data)
                self._replies.flush()
            except OSError:
                os._exit(0)

    def _serve(self) -> None:
        threading.Thread(target=self._watch, daemon=True).start()
        while True:
            try:
                request, arguments = pickle.load(self._requests)
            except (EOFError, pickle.UnpicklingError):
                return
            self._is_busy = True
            try:
                self._send(Reply.DONE, getattr(self, request)(*arguments))
            except (PwvizError, OverBudget) as error:
                self._send(Reply.FAILED, error)
            except Exception as error:
                line = self._call.line_among(traceback.walk_tb(error.__traceback__))
                self._send(Reply.FAILED, self._call.fault(("", (), 0), f"{type(error).__name__}: {error}", line))
            self._is_busy = False

    def _watch(self) -> None:
        """Counts its own ticks and not the clock, so that a busy machine does not pass for an endless loop."""
        watched, ticks = None, 0
        while True:
            time.sleep(_TICK)
            call = self._call.running
            frames = (
                list(traceback.walk_stack(sys._current_frames()[threading.main_thread().ident or 0]))[::-1]
                if call
                else []
            )
            is_importing = any(frame.f_code.co_name == "_find_and_load" for frame, _ in frames)
            watched, ticks = call, ticks + (not is_importing) if call is watched else 0
            if self._is_busy:
                self._send(Reply.ALIVE, self._status)
            if call and ticks * _TICK >= call[2]:
                what = f"stopped after {call[2]:.1f} seconds in one call; is this an endless loop?"
                error = self._call.fault(call, what, self._call.line_among(frames), RunawayError)
                self._send(Reply.STUCK, (error, self._if_stuck))
                os._exit(0)


if __name__ == "__main__":
    # Ctrl+C in a terminal reaches this process too, but ending it is the host's business.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Guest()._serve()
