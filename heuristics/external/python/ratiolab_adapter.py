"""Serves a user's Python function to ratiolab.

ratiolab embeds the files of this folder, and calls main with the user's file and the function's name.
It reads one request from each line of its input, and answers with one line. The request
{"describe": true} asks what the function takes. Any other is an instance, as in protocol.go.
A proof sends a "batch" of instances in one request: see proof_requests.go.

It uses only the standard library of Python 3.8.
"""

from __future__ import annotations

import functools
import importlib.machinery
import importlib.util
import inspect
import json
import operator
import os
import random
import sys
import time
from fractions import Fraction
from typing import Any, BinaryIO, Callable, Dict

from ratiolab_faults import Message, Refusal, failure_of, not_followed, users_file_of
from ratiolab_purity import Purity
from ratiolab_times import Terms, Trace
from ratiolab_unknown import let_fractions_take_unknowns


def take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Returns the pipes from and to ratiolab, and puts them out of the function's reach.

    The descriptors are replaced, not just sys.stdout, so that C code and child processes may print too.
    """
    requests = os.fdopen(os.dup(0), "rb")
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return requests, answers


def load_function(path: str, name: str) -> Callable[..., object]:
    """Imports a file as a module, with its folder on the search path, as if it were run."""
    sys.argv = [path]
    sys.path.insert(0, os.path.dirname(path))

    module_name = os.path.splitext(os.path.basename(path))[0]
    if module_name in sys.modules:  # a file such as random.py must not replace that module
        module_name = "ratiolab_" + module_name
    loader = importlib.machinery.SourceFileLoader(module_name, path)
    spec = importlib.util.spec_from_file_location(module_name, path, loader=loader)
    assert spec is not None  # since there is a loader
    module = importlib.util.module_from_spec(spec)
    sys.modules[module_name] = module
    loader.exec_module(module)

    function: Callable[..., object] | None = getattr(module, name, None)
    if function is None or not callable(function):
        defined = [key for key, value in vars(module).items()
                   if inspect.isfunction(value) and value.__module__ == module_name]
        raise Refusal(f"{os.path.basename(path)} has no function {name}; it has {', '.join(defined) or 'none'}")
    return function


def describe(function: Callable[..., object]) -> Message:
    """Says which arguments a function takes by name, and which of them it needs."""
    description: Message = {"declared": [], "required": [], "takes_any": False}
    for name, argument in inspect.signature(function).parameters.items():
        if argument.kind == argument.POSITIONAL_ONLY:
            raise Refusal(f"the argument {name} must be one that can be given by name")
        if argument.kind == argument.VAR_KEYWORD:
            description["takes_any"] = True
        elif argument.kind != argument.VAR_POSITIONAL:
            description["declared"].append(name)
            if argument.default is argument.empty:
                description["required"].append(name)
    return description


def read_fraction(value: Message) -> Message | Fraction:
    """Turns {"/": [1, 3]} into a Fraction, and leaves any other object as it is."""
    if "/" in value:
        return Fraction(*value["/"])
    return value


def arguments_of(request: Message) -> Message:
    """Returns all that a function may declare."""
    return {
        "jobs": request["jobs"],
        "period": request["period"],
        "maintenance": request["maintenance"],
        "machines": request["model"]["machines"],
        "model": request["model"],
        "seed": request["seed"],
        **request["parameters"],
    }


def seed_global_generators(seed: int) -> None:
    """Makes a function repeat itself even if it draws from a module, and not from its own generator."""
    random.seed(seed)
    numpy = sys.modules.get("numpy")
    if numpy is not None:
        numpy.random.seed(seed % 2**32)


def cpu_seconds() -> float:
    """Counts all threads, and the child processes that have ended."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def as_lists(plan: Any, levels: int) -> Any:
    """Turns so many levels of any sequences into lists, and what they hold into plain integers."""
    if levels > 1:
        return [as_lists(part, levels - 1) for part in plan]
    return [operator.index(job) for job in plan]


def schedule_in(plan: object) -> Any:
    """Returns a function's answer in a form that JSON can hold."""
    if isinstance(plan, dict) and "machines" in plan:
        plan = plan["machines"]
    try:
        return as_lists(plan, levels=3)
    except TypeError:
        raise Refusal(
            f"returned {repr(plan)[:80]}, which is not a list of machines, each a list of intervals, "
            "each a list of job positions, such as [[[0, 1]], [[2]]]"
        ) from None


class Imports:
    """Finds the user's files among the imported modules."""

    def __init__(self) -> None:
        self.seen: set[str] = set()
        self.module_count = 0

    def new_files(self) -> list[str]:
        """Returns those that have been imported since the last call."""
        if len(sys.modules) == self.module_count:
            return []
        self.module_count = len(sys.modules)

        files = []
        for name in sys.modules.keys() - self.seen:
            self.seen.add(name)
            path = users_file_of(sys.modules[name])
            if path is not None:
                files.append(path)
        return sorted(files)


class Questions(Dict[Terms, int]):
    """Numbers the comparisons of a batch, so that each is sent once. Its instances share most of them."""

    def __init__(self) -> None:
        self.in_order: list[Terms] = []

    def __missing__(self, terms: Terms) -> int:
        self[terms] = len(self.in_order)
        self.in_order.append(terms)
        return self[terms]


class Server:
    """Answers the requests for one function, which it loads for the first of them."""

    def __init__(self, path: str, name: str) -> None:
        self.path = path
        self.name = name
        self.function: Callable[..., object] | None = None
        self.description: Message = {}
        self.imports = Imports()
        self.purity: Purity | None = None  # only for a proof, since it slows some functions

    def answer(self, request: Message) -> Message:
        answer: Message = {}
        not_followed.clear()
        try:
            self.compute(request, answer)
        except BaseException as error:  # a call of sys.exit is a failure too
            answer.update(failure_of(error))
        if not_followed:
            answer.update(failure_of(not_followed[0]))
        answer["imported"] = self.imports.new_files()
        return answer

    def compute(self, request: Message, answer: Message) -> None:
        """Fills in the answer, so that a batch keeps its first answers after a fault."""
        if self.function is None:
            seed_global_generators(0)  # for what the file draws as it is imported
            function = load_function(self.path, self.name)
            self.description = describe(function)
            self.function = function

        if "describe" in request:
            answer.update(self.description)
        elif "batch" in request:
            self.run_batch(request, answer)
        else:
            answer.update(self.run_timed(request))

    def bind(self, request: Message) -> Callable[[], object]:
        """Returns the call of the function for a request."""
        assert self.function is not None
        arguments = arguments_of(request)
        if not self.description["takes_any"]:
            arguments = {name: arguments[name] for name in self.description["declared"] if name in arguments}
        return functools.partial(self.function, **arguments)

    def run_timed(self, request: Message) -> Message:
        call = self.bind(request)
        seed_global_generators(request["seed"])

        cpu_start = cpu_seconds()
        start = time.perf_counter()
        plan = call()
        took = time.perf_counter() - start
        cpu_took = cpu_seconds() - cpu_start
        return {"machines": schedule_in(plan), "seconds": took, "cpu_seconds": cpu_took}

    def run_batch(self, request: Message, answer: Message) -> None:
        """Gives each instance another seed, so that a function which depends on it shows that."""
        if self.purity is None:
            let_fractions_take_unknowns()
            self.purity = Purity()

        runs = answer["runs"] = []
        questions = Questions()
        answer["questions"] = questions.in_order
        model = request["model"]
        with self.purity:
            for seed, times in enumerate(request["batch"]):
                own_model = {**model, "speeds": list(model["speeds"])}  # the function may change it
                one = {**request, **times, "model": own_model, "seed": seed}
                run = self.run_on_unknowns(one, questions) if "trace" in request else self.run_on_integers(one)
                if not_followed:  # though the function has caught it
                    return
                runs.append(run)

    def run_on_integers(self, request: Message) -> Message:
        plan = self.bind(request)()
        return {"machines": schedule_in(plan)}

    def run_on_unknowns(self, request: Message, questions: Questions) -> Message:
        trace = Trace(request["period"], request["maintenance"], request["jobs"], "any_beta" in request)
        period, maintenance, *jobs = trace.unknowns()
        plan = self.bind({**request, "period": period, "maintenance": maintenance, "jobs": jobs})()
        return {"machines": schedule_in(plan), "asked": [questions[terms] for terms in trace.answers]}


def main(path: str, name: str) -> None:
    # Python takes a cached file for current if its source has the same size and the same second of change.
    sys.dont_write_bytecode = True

    requests, answers = take_standard_streams()
    server = Server(path, name)
    decoder = json.JSONDecoder(object_hook=read_fraction)
    encoder = json.JSONEncoder(separators=(",", ":"), check_circular=False)
    for line in requests:
        answer = server.answer(decoder.decode(line.decode()))
        answers.write(encoder.encode(answer).encode() + b"\n")
        answers.flush()
