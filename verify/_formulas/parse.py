"""Text to a tree, by precedence climbing.

Python's own parser would reserve `lambda` and fold `ϖ` into `π`, and both are users' names.
"""

import math
import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple, NoReturn

from verify._common import limits
from verify._formulas import tree
from verify._formulas.evaluate import evaluate
from verify._formulas.functions import FUNCTIONS
from verify._formulas.tree import BINDING, NEGATION_BINDING, ExpressionError, Node

NAME = r"[^\W\d][\w]*"
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_TOKEN = re.compile(rf"(?P<number>{NUMBER})|(?P<name>{NAME})|(?P<sign>\*\*|\S)")
_SPELLINGS = {"**": "^", "−": "-", "×": "*", "·": "*", "π": "pi"}


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


def suggestion(wrong: str, known: Iterable[str]) -> str:
    by_case = {name.lower(): name for name in known}
    close = get_close_matches(wrong.lower(), by_case, n=1)
    return f"; did you mean {by_case[close[0]]!r}?" if close else ""


def parse(text: str) -> Node:
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise ExpressionError(
            f"an expression may have {limits.EXPRESSION_CHARACTERS:,} characters at most"
        )
    parser = _Parser(text)
    node = parser.expression(0)
    if parser.next.kind != "end":
        parser.fail("an operator")
    _require_modest(node, 1)
    return node


def too_deep() -> ExpressionError:
    return ExpressionError(f"an expression may nest {limits.EXPRESSION_DEPTH} levels deep at most")


class _Parser:
    def __init__(self, text: str) -> None:
        found = [
            _Token(str(match.lastgroup), _SPELLINGS.get(match[0], match[0]), match.start())
            for match in _TOKEN.finditer(text)
        ]
        self._tokens = [_Token("end", "", len(text)), *reversed(found)]
        self._depth = 0

    @property
    def next(self) -> _Token:
        return self._tokens[-1]

    def fail(self, wanted: str) -> NoReturn:
        found = "the end" if self.next.kind == "end" else repr(self.next.text[:20])
        raise ExpressionError(
            f"expected {wanted} at character {self.next.position + 1}, but found {found}"
        )

    def expression(self, weakest: int) -> Node:
        self._depth += 1
        if self._depth > limits.EXPRESSION_DEPTH:
            raise too_deep()
        node = self._operand()
        while BINDING.get(self.next.text, 0) > weakest:
            operator = self._tokens.pop().text
            # A power binds to the right.
            node = tree.operation(
                operator, node, self.expression(BINDING[operator] - (operator == "^"))
            )
        self._depth -= 1
        return node

    def _operand(self) -> Node:
        if self._took("-"):
            return tree.negation(self.expression(NEGATION_BINDING))
        if self._took("+"):
            return self.expression(NEGATION_BINDING)
        if self._took("("):
            return self._then(")")
        if self.next.kind == "number":
            if not math.isfinite(float(self.next.text)):
                self.fail("a finite number")
            return Node("number", self._tokens.pop().text)
        name = self._name("a number, a name or '('")
        if not self._took("("):
            return name
        return self._series(name.text) if name.text in ("Sum", "Product") else self._call(name.text)

    def _call(self, function: str) -> Node:
        known = [*FUNCTIONS, "Sum", "Product"]
        if function not in FUNCTIONS:
            hint = suggestion(function, known) or "; a product needs its *"
            raise ExpressionError(f"unknown function {function[:40]!r}{hint}")
        first = [self._then(",") for _ in range(FUNCTIONS[function][1] - 1)]
        return tree.call(function, *first, self._then(")"))

    def _series(self, kind: str) -> Node:
        term = self._then(",")
        self._expect("(", f"'(index, from, to)' in {kind}")
        index = self._name("the name of an index")
        if index.text == "pi":
            raise ExpressionError("pi cannot be an index")
        self._expect(",")
        bounds = self._then(","), self._then(")")
        self._expect(")")
        return Node("series", kind, (term, index, *bounds))

    def _name(self, wanted: str) -> Node:
        if self.next.kind != "name":
            self.fail(wanted)
        return tree.name(self._tokens.pop().text)

    def _then(self, sign: str) -> Node:
        node = self.expression(0)
        self._expect(sign, f"an operator or {sign!r}")
        return node

    def _expect(self, sign: str, wanted: str = "") -> None:
        if not self._took(sign):
            self.fail(wanted or repr(sign))

    def _took(self, sign: str) -> bool:
        return self.next.text == sign and bool(self._tokens.pop())


def _require_modest(node: Node, depth: int) -> None:
    if depth > limits.EXPRESSION_DEPTH:
        raise too_deep()
    for part in node.parts:
        _require_modest(part, depth + 1)
    if node.text == "^" and all(part.kind != "name" for part in tree.walk(node.parts[1])):
        exponent = float(evaluate(node.parts[1], {}, {}))
        if not abs(exponent) <= limits.EXPONENT:
            raise ExpressionError(
                f"an exponent may be {limits.EXPONENT:,} at most, not {exponent:g}"
            )
