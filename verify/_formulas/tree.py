"""Expression trees, and their text."""

from collections.abc import Iterator
from typing import Literal, NamedTuple


class ExpressionError(ValueError):
    """The cause alone; whoever read the expression adds the file and the key."""


class Node(NamedTuple):
    """`text` is the number, name, operator, function or "Sum"/"Product".

    The parts of a series are its term, its index (a name) and its two limits.
    """

    kind: Literal["number", "name", "negation", "operation", "call", "series"]
    text: str
    parts: tuple["Node", ...] = ()


def number(value: float) -> Node:
    return Node("number", repr(value)) if value >= 0 else negation(Node("number", repr(-value)))


def name(text: str) -> Node:
    return Node("name", text)


def negation(operand: Node) -> Node:
    return Node("negation", "-", (operand,))


def operation(operator: str, left: Node, right: Node) -> Node:
    return Node("operation", operator, (left, right))


def call(function: str, *arguments: Node) -> Node:
    return Node("call", function, arguments)


def walk(node: Node) -> Iterator[Node]:
    pending = [node]
    while pending:
        yield (current := pending.pop())
        pending += reversed(current.parts)


BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 4}
NEGATION_BINDING = 3


def binding(node: Node) -> int:
    if node.kind == "operation":
        return BINDING[node.text]
    return NEGATION_BINDING if node.kind == "negation" else 5


def needs_brackets(node: Node) -> tuple[bool, bool]:
    """For the left and the right operand of an operation."""
    left, right = node.parts
    power = node.text == "^"
    return (
        binding(left) < binding(node) + power,
        binding(right) <= binding(node) - power or right.kind == "negation",
    )


def text_of(node: Node) -> str:
    """Text that parses to the same tree."""
    parts = [text_of(part) for part in node.parts]
    match node.kind:
        case "negation":
            return (
                f"-({parts[0]})" if binding(node.parts[0]) <= NEGATION_BINDING else f"-{parts[0]}"
            )
        case "operation":
            pairs = zip(parts, needs_brackets(node), strict=True)
            joint = f" {node.text} " if node.text in "+-" else node.text
            return joint.join(f"({part})" if bracketed else part for part, bracketed in pairs)
        case "call":
            return f"{node.text}({', '.join(parts)})"
        case "series":
            return f"{node.text}({parts[0]}, ({', '.join(parts[1:])}))"
    return node.text
