"""The process in which Storm turns a PRISM model into its states. `prism` starts it."""

import pickle
import re
import sys
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from binwa._formats.prism import INSTALL
from binwa._formats.prism_steps import system_of
from binwa._model.automata import MOST_STATES, System
from binwa._model.errors import BinwaError, InputError, LimitError, suggestion

_RESERVED = ("init", "deadlock", "out_of_bounds", "unexplored")
_PLACE = re.compile(r"Parsing error at (\d+):\d+:\s*|Error in .*?, line (\d+):\s*")
_VALUE = re.compile(r"true|false|-?[0-9]+(\.[0-9]+)?(e[-+]?[0-9]{1,3})?(/0*[1-9][0-9]*)?")


def main() -> None:
    """Read the request from standard input, and leave the system or the error in a file."""
    model, constants, observe, answer = pickle.load(sys.stdin.buffer)
    try:
        result: object = _read(model, constants, observe)
    except BinwaError as error:
        result = error
    answer.write_bytes(pickle.dumps(result))


def _read(path: Path, constants: Mapping[str, str], observe: str) -> tuple[System, list[str]]:
    storm = import_module("stormpy")
    if not hasattr(storm, "instantiate_constants"):
        raise InputError("reading a PRISM model needs a newer stormpy", hint=INSTALL)
    try:
        model = _rounded_model(storm, _program(storm, path, constants))
    except (RuntimeError, storm.exceptions.StormError) as error:
        raise _located(str(error)) from None
    program, slips = _program(storm, path, constants), []
    try:
        model = storm.build_model[storm.Rational](program, options=_options(storm))
    except RuntimeError:
        slips.append("a probability is no fraction, so floating point decides which ones are 0")
    if _occurs(model, "out_of_bounds"):
        raise InputError("an update takes a variable out of its range")
    return system_of(program, model, observe), slips


def _program(storm: Any, path: Path, values: Mapping[str, str]) -> Any:
    program = storm.parse_prism_program(path, prism_compatibility=True, simplify=False)
    for label in program.labels:
        if label.name in _RESERVED:
            raise InputError(f'the label "{label.name}" is reserved: give it another name')
    unset = [constant.name for constant in program.get_undefined_constants()]
    for name, value in values.items():
        if name not in unset:
            raise InputError(
                f"the model has no undefined constant '{name}'", hint=suggestion(name, unset)
            )
        if not _VALUE.fullmatch(value):
            raise InputError(f"the constant {name} must be a number, true or false, not '{value}'")
    if missing := [name for name in unset if name not in values]:
        raise InputError(
            f"the model leaves constants undefined: {', '.join(missing)}",
            hint=f"give values with --const {missing[0]}=..., or constants= in load_system",
        )
    if not values:
        return program
    return storm.instantiate_constants(program, ",".join(map("=".join, values.items())))[0]


def _options(storm: Any) -> Any:
    options = storm.BuilderOptions()
    options.set_build_state_valuations()
    options.set_build_choice_labels()
    options.set_build_all_labels()
    options.set_add_out_of_bounds_state()
    return options


def _rounded_model(storm: Any, program: Any) -> Any:
    """The model in floating point, which is the only kind that Storm can stop at a size."""
    limits = storm.developer.ExplicitModelBuilderOptions[float]()
    limits.exploration_state_limit = MOST_STATES
    description = storm.developer.SymbolicModelDescription(program)
    make_builder = storm.developer.make_explicit_model_builder[float]
    model = make_builder(description, _options(storm), exploration_options=limits).build()
    if _occurs(model, "unexplored"):
        raise LimitError(f"the PRISM model has more than {MOST_STATES:,} states")
    return model


def _occurs(model: Any, label: str) -> bool:
    labeling = model.labeling
    return bool(labeling.contains_label(label)) and any(True for _ in labeling.get_states(label))


def _located(report: str) -> InputError:
    first = re.sub(r"^\w+Exception: |, here:$", "", report.partition("\n")[0].strip())
    place = _PLACE.search(first)
    message = "Storm cannot read this model: " + _PLACE.sub("", first)
    return InputError(message, line=int(place[1] or place[2]) if place else None)


if __name__ == "__main__":
    main()
