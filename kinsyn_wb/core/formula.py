"""Formulas that the user types, in x or in named values. The text is parsed and never executed.

The parser turns it into instructions for a stack machine, in reverse Polish order, which numpy then evaluates for whole
arrays. `Formula` is a function generator's y(x), and `Coordinate` a dimension of a higher pair in terms of its
parameters.
"""

from __future__ import annotations

import difflib
import math
import re
from collections.abc import Collection, Mapping
from typing import Any, Callable, NamedTuple

import numpy as np

from .arrays import RealArray
from .errors import TaskError
from .validation import number

# Bounds on a text's characters and on its nesting, which keep parsing quick and inside Python's recursion limit.
LONGEST, LONGEST_COORDINATE, DEEPEST = 1000, 8000, 60
SAMPLES = 4001  # values of x at which a range is examined: more separate closer poles, but slow each edit

CONSTANTS = {"pi": math.pi, "π": math.pi, "e": math.e, "tau": math.tau}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in "sin cos tan sinh cosh tanh exp log log10 log2 sqrt cbrt abs".split()},
    **{name: getattr(np, "arc" + name[1:]) for name in "asin acos atan asinh acosh atanh".split()},
    **{name: getattr(np, name) for name in "arcsin arccos arctan radians degrees sign floor ceil".split()},
    "ln": np.log,
}
FUNCTIONS_OF_TWO = {"atan2": np.arctan2, "min": np.minimum, "max": np.maximum, "pow": np.power, "hypot": np.hypot}
OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}

_TOKEN = re.compile(r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|([A-Za-z_][A-Za-z0-9_]*|π)|(\*\*|\S)")
_SPELLINGS = {"**": "^", "\u2212": "-", "\u00d7": "*", "\u00b7": "*", "\u00f7": "/"}


class _Instruction(NamedTuple):
    """Take so many `operands` from the stack, and put back the result of `operation`.

    With no operands, `operation` is the number to put there, the name of a value, or None for x. `text` and `column`
    locate the instruction in the formula, for messages.
    """

    operation: Any
    operands: int
    text: str
    column: int


class Formula:
    """A function of x. It accepts + - * / ^ and **, brackets, pi, e, the usual functions, and 2x for 2*x."""

    def __init__(self, text: Any) -> None:
        if not isinstance(text, str) or not text.strip():
            raise TaskError("expression is empty, or is not text. Give a formula in x, such as log10(x).")
        if len(text) > LONGEST:
            raise TaskError(f"expression has {len(text):,} characters. A formula may have {LONGEST:,}.")
        self._steps = _Parser(text).steps

    def __call__(self, x: RealArray | float) -> RealArray:
        """Return the formula's values at an array of x."""
        return self._run(np.asarray(x, float), len(self._steps))[-1]

    def check(self, low: float, high: float) -> None:
        """Refuse a value that is not finite anywhere from low to high, even at a pole between the samples."""
        x = np.linspace(low, high, SAMPLES)
        stack: list[RealArray] = []
        for index, step in enumerate(self._steps):
            place = self._pole(x, index, _guard(step, stack))
            _apply(step, stack, x)
            bad = ~np.isfinite(stack[-1])
            place = float(x[bad.argmax()]) if bad.any() else place
            if place is not None:
                raise TaskError(
                    f"expression is not finite at x = {round(place, 9) + 0:.6g}, because of the '{step.text}' at "
                    f"character {step.column}. Change the range, or the formula."
                )

    def _pole(self, x: RealArray, index: int, guard: RealArray | None) -> float | None:
        """Return the least x at which instruction `index` has a pole, or None, by closing in on its guard's dips."""
        if guard is None:
            return None
        padded = np.concatenate([[np.inf], guard, [np.inf]])
        dips = np.flatnonzero((guard < padded[:-2]) & (guard <= padded[2:]))
        # Only the eight deepest dips are searched. Each round narrows the interval about them twenty times.
        dips = dips[np.argsort(guard[dips])[:8]]
        around = np.maximum(guard[np.maximum(dips - 1, 0)], guard[np.minimum(dips + 1, len(x) - 1)])
        places, width = x[dips], abs(x[1] - x[0])
        for _ in range(8):
            tries = (places[:, None] + width * np.linspace(-1, 1, 41)).clip(x.min(), x.max())
            values = np.asarray(_guard(self._steps[index], self._run(tries, index)))
            places, width = tries[np.arange(len(tries)), values.argmin(axis=1)], width / 20
        depths = values.min(axis=1, initial=np.inf)
        # At an end of the range the guard can be small without being zero, as that of log(x) from 1e-9 is.
        poles = places[(depths < 1e-6 * around) & ((places > x.min()) & (places < x.max()) | (depths < 1e-15))]
        return float(poles.min()) if len(poles) else None

    def _run(self, x: RealArray, count: int) -> list[RealArray]:
        """Return the stack after the first `count` instructions."""
        stack: list[RealArray] = []
        for step in self._steps[:count]:
            _apply(step, stack, x)
        return stack


def _apply(step: _Instruction, stack: list[RealArray], x: RealArray) -> None:
    if not step.operands:
        stack.append(x if step.operation is None else np.full(x.shape, step.operation))
        return
    with np.errstate(all="ignore"):
        stack[-step.operands :] = [step.operation(*stack[-step.operands :])]


def _guard(step: _Instruction, stack: list[RealArray]) -> RealArray | None:
    """Return a quantity that is zero where an instruction has a pole, such as a divisor; None if it can have none."""
    if step.operation in (np.divide, np.log, np.log10, np.log2):
        return np.asarray(abs(stack[-1]))
    if step.operation is np.tan:
        return np.asarray(abs(np.cos(stack[-1])))
    if step.operation is np.power:
        return np.where(stack[-1] < 0, abs(stack[-2]), 1.0)
    return None


class Coordinate:
    """A number, or a formula in some `names`, which hide constants of the same spelling. `where` is for messages."""

    def __init__(self, given: Any, names: Collection[str], where: str) -> None:
        if not isinstance(given, str):
            self._steps = [_Instruction(number(given, where), 0, "", 0)]
        elif len(given) > LONGEST_COORDINATE:
            raise TaskError(f"{where} has {len(given):,} characters. It may have {LONGEST_COORDINATE:,}.")
        else:
            try:
                self._steps = _Parser(given, names).steps
            except TaskError as error:
                raise TaskError(str(error).replace("expression", where, 1)) from None

    def __call__(self, values: Mapping[str, Any]) -> Any:
        """Return the value for these `values` of the names, numbers or arrays. Call it with numpy's warnings off."""
        stack: list[Any] = []
        for operation, operands, _, _ in self._steps:
            if operands:
                stack[-operands:] = [operation(*stack[-operands:])]
            else:
                stack.append(values[operation] if isinstance(operation, str) else operation)
        return stack[-1]


class _Parser:
    """Parses a formula into `steps`, by recursive descent.

    A power binds tighter than a sign, and to the right: -x^2^3 is -(x^(2^3)).
    """

    def __init__(self, text: str, names: Collection[str] | None = None) -> None:
        self.names = names
        prefix = re.match(r"\s*(?:y|f\(x\))\s*=", text) if names is None else None
        self.tokens = [
            ({1: "number", 2: "name"}.get(found.lastindex or 0) or _SPELLINGS.get(found[0], found[0]), found)
            for found in _TOKEN.finditer(text, prefix.end() if prefix else 0)
        ]
        self.end, self.next, self.depth = len(text.rstrip()) + 1, 0, 0
        self.steps: list[_Instruction] = []
        self._sum()
        if self._kind():
            raise self._unexpected("an operator")

    def _sum(self) -> None:
        self._product()
        while self._kind() in ("+", "-"):
            self._operator(self._product)

    def _product(self) -> None:
        """Parse factors joined by * or /. A number before a name or a bracket multiplies it, as in 2x."""
        self._signed()
        while True:
            if self._kind() in ("*", "/"):
                self._operator(self._signed)
            elif self._kind() in ("name", "(") and self.tokens[self.next - 1][0] == "number":
                # 1/2x could mean two things, so only a plain coefficient may leave out its *.
                if self.steps[-1].operands and self.steps[-1].operation not in (np.negative, np.multiply):
                    raise self._unexpected("an operator such as *")
                step = self._step(np.multiply, 2)
                self._signed()
                self.steps.append(step)
            else:
                return

    def _signed(self) -> None:
        """Parse a value with any signs before it and any power after it."""
        self.depth += 1
        if self.depth > DEEPEST:
            raise TaskError(
                f"expression is nested more than {DEEPEST} deep at character {self._column()}. Simplify it."
            )
        if self._kind() in ("+", "-"):
            step = self._step(np.negative if self._kind() == "-" else np.positive, 1)
            self.next += 1
            self._signed()
            self.steps.append(step)
        else:
            self._value()
            if self._kind() == "^":
                self._operator(self._signed)
        self.depth -= 1

    def _operator(self, operand: Callable[[], None]) -> None:
        step = self._step(OPERATORS[self._kind()], 2)
        self.next += 1
        operand()
        self.steps.append(step)

    def _value(self) -> None:
        """Parse a bracket, a number, a name or the call of a function."""
        kind = self._kind()
        if kind == "(":
            return self._arguments(1)
        if kind not in ("number", "name"):
            raise self._unexpected("a number, x or a function")
        step = self._step(None, 0)
        name = step.text.lower()
        self.next += 1
        if step.text in (self.names or ()) and self._kind() != "(":
            step = step._replace(operation=step.text)
        elif name in FUNCTIONS or name in FUNCTIONS_OF_TWO:
            operands = 1 if name in FUNCTIONS else 2
            step = step._replace(operation={**FUNCTIONS, **FUNCTIONS_OF_TWO}[name], operands=operands)
            self._arguments(step.operands)
        elif kind == "number" or name in CONSTANTS:
            step = step._replace(operation=CONSTANTS.get(name) or float(name))
        elif name != "x" or self.names is not None:
            known = [*(self.names or ()), *FUNCTIONS, *FUNCTIONS_OF_TWO, *CONSTANTS]
            near = difflib.get_close_matches(name, known, n=1)
            advice = "The variable is x." if self.names is None else "Add it to the parameters."
            advice = f"Did you mean '{near[0]}'?" if near else advice
            raise TaskError(f"expression has the unknown name '{step.text[:40]}' at character {step.column}. {advice}")
        self.steps.append(step)

    def _arguments(self, count: int) -> None:
        """Parse one or two arguments in brackets."""
        for mark in ("(", ")") if count == 1 else ("(", ",", ")"):
            if self._kind() != mark:
                raise self._unexpected(f"'{mark}'")
            self.next += 1
            if mark != ")":
                self._sum()

    def _kind(self) -> str:
        """Return what the next token is: "number", "name", the symbol itself, or "" at the end."""
        return self.tokens[self.next][0] if self.next < len(self.tokens) else ""

    def _column(self) -> int:
        return self.tokens[self.next][1].start() + 1 if self._kind() else self.end

    def _step(self, operation: Any, count: int) -> _Instruction:
        return _Instruction(operation, count, self.tokens[self.next][1][0], self._column())

    def _unexpected(self, wanted: str) -> TaskError:
        found = f"has {self.tokens[self.next][1][0][:40]!r}" if self._kind() else "ends"
        return TaskError(f"expression {found} at character {self._column()}, where it needs {wanted}.")
