"""The single edits that undo the slips people make in copying a formula."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations
from typing import NamedTuple

from verify._formulas import tree
from verify._formulas.tree import Node, call, negation, number, operation, text_of, walk

_KIN = (
    ("sin", "cos", "tan", "cot"),
    ("sinh", "cosh", "tanh", "coth", "exp"),
    ("sin", "sinh"),
    ("cos", "cosh"),
    ("tan", "tanh"),
    ("cot", "coth"),
    ("sech", "csch", "cosh", "sinh"),
    ("exp", "expm1", "log", "sqrt"),
    ("log", "ln", "log10", "log1p"),
    ("min", "max"),
    ("floor", "ceil"),
    ("Sum", "Product"),
)
_CONSTANTS = (number(2), tree.name("pi"), number(3), number(4))
_ONE, _HALF = number(1), operation("/", number(1), number(2))


class Edit(NamedTuple):
    """Edits of one `kind` say the same thing in different places."""

    kind: str
    words: str
    node: Node


class _Factor(NamedTuple):
    node: Node
    above: bool


def edits(root: Node, names: Sequence[str]) -> Iterator[Edit]:
    """Edits of the whole expression first, then of its parts. `names` may be brought in."""
    yield from _within(root, [tree.name(name) for name in names], "", is_term=True)
    used = [name for name in names if tree.name(name) in walk(root)]
    for one, other in combinations(used, 2):
        yield Edit(f"swap {one} {other}", f"swap {one} and {other}", _swapped(root, one, other))


def _within(node: Node, names: list[Node], label: str, is_term: bool) -> Iterator[Edit]:
    if is_term:
        yield from _of_term(node, names, label)
    if is_term and node.kind == "name":
        yield Edit("symbol", f"change {node.text} to 1", _ONE)
    yield from _of_node(node, names)
    in_product = node.kind == "negation" or node.text in ("*", "/")
    for k, part in enumerate(node.parts):
        if node.kind == "series" and k == 1:
            continue
        for edit in _within(part, names, f" {_brief(part)}", not in_product):
            parts = (*node.parts[:k], edit.node, *node.parts[k + 1 :])
            words = edit.words
            if not part.parts and " in " not in words:
                words += f" in {_brief(node)}"
            yield Edit(edit.kind, words, node._replace(parts=parts))


def _of_term(term: Node, names: list[Node], label: str) -> Iterator[Edit]:
    """Edits of a product, seen as a sign and factors above and below the line."""
    negative, factors = _factors(term)

    def product(changed: Sequence[_Factor]) -> Node:
        return _product(changed, negative)

    def replaced(start: int, stop: int, *new: _Factor) -> Node:
        return product([*factors[:start], *new, *factors[stop:]])

    where = f" in{label}" if label else ""
    yield Edit("sign", f"change the sign{label and ' of' + label}", _product(factors, not negative))
    for k, (node, above) in enumerate(factors):
        text = _brief(node)
        if len(factors) > 1:
            yield Edit(f"factor {text}", f"remove the factor {text}{where}", replaced(k, k + 1))
        side = "denominator" if above else "numerator"
        yield Edit(
            f"move {text}",
            f"move {text} to the {side}{where}",
            replaced(k, k + 1, _Factor(node, not above)),
        )
        yield Edit(
            "power",
            f"square {text}{where}",
            replaced(k, k + 1, _Factor(operation("^", node, number(2)), above)),
        )
    for extra in (*_CONSTANTS, *names):
        for verb, above in (("multiply", True), ("divide", False)):
            changed = product([_Factor(extra, above), *factors])
            yield Edit(f"factor {extra.text}", f"{verb}{label} by {extra.text}", changed)
    for start, stop in combinations(range(len(factors) + 1), 2):
        run = factors[start:stop]
        # A run that lies wholly below the line keeps its root there.
        above = any(factor.above for factor in run)
        inner = _product([_Factor(node, side == above) for node, side in run])
        yield Edit(
            "power",
            f"take the square root of {_brief(inner)}",
            replaced(start, stop, _Factor(call("sqrt", inner), above)),
        )
        if len(run) > 1:
            flipped = (_Factor(node, not side) for node, side in run)
            yield Edit("invert", f"invert {_brief(_product(run))}", replaced(start, stop, *flipped))
            yield Edit(
                "power",
                f"square {_brief(inner)}",
                replaced(start, stop, _Factor(operation("^", inner, number(2)), above)),
            )
    for (k, one), (n, other) in combinations(enumerate(factors), 2):
        if one.above != other.above:
            turned = list(factors)
            turned[k], turned[n] = _Factor(other.node, one.above), _Factor(one.node, other.above)
            yield Edit(
                "invert",
                f"invert the ratio of {_brief(one.node)} and {_brief(other.node)}",
                product(turned),
            )


def _of_node(node: Node, names: list[Node]) -> Iterator[Edit]:
    def to(kind: str, *others: Node) -> Iterator[Edit]:
        for other in others:
            yield Edit(kind, f"change {_brief(node)} to {_brief(other)}", other)

    if node.kind == "number":
        value = float(node.text)
        nearby = (value + 1, value - 1) if value.is_integer() else (value + 1, value - 1, 1 - value)
        yield from to("number", *(number(int(v) if v.is_integer() else v) for v in nearby))
    if node.kind in ("number", "name"):
        yield from to("symbol", *(other for other in (*names, tree.name("pi")) if other != node))
    if node.kind == "name" or node.text in ("+", "-", "/"):
        yield from to(
            "offset", *(operation(sign, node, by) for by in (_ONE, _HALF) for sign in "+-")
        )
        yield from to("abs", call("abs", node))
    if node.kind == "operation" and node.text in "+-":
        yield from to(
            "offset",
            *node.parts[:1],
            node.parts[1] if node.text == "+" else negation(node.parts[1]),
        )
        yield from to("sign", operation("-" if node.text == "+" else "+", *node.parts))
    if node.text in ("^", "sqrt", "abs") and node.parts:
        yield from to("power", node.parts[0])
    if node.kind in ("call", "series"):
        for other in dict.fromkeys(
            f for kin in _KIN if node.text in kin for f in kin if f != node.text
        ):
            words = f"use {other} for {node.text} in {_brief(node)}"
            yield Edit(f"function {other}", words, node._replace(text=other))


def _factors(node: Node, above: bool = True) -> tuple[bool, list[_Factor]]:
    if node.kind == "negation":
        negative, factors = _factors(node.parts[0], above)
        return not negative, factors
    if node.kind == "operation" and node.text in "*/":
        one, left = _factors(node.parts[0], above)
        other, right = _factors(node.parts[1], above == (node.text == "*"))
        return one != other, left + right
    return False, [_Factor(node, above)]


def _product(factors: Sequence[_Factor], negative: bool = False) -> Node:
    def joined(nodes: list[Node]) -> Node:
        return reduce(lambda left, right: operation("*", left, right), nodes)

    above = [node for node, side in factors if side and node != _ONE] or [_ONE]
    below = [node for node, side in factors if not side and node != _ONE]
    above[0] = negation(above[0]) if negative else above[0]
    return operation("/", joined(above), joined(below)) if below else joined(above)


def _swapped(node: Node, one: str, other: str) -> Node:
    if node.kind == "name":
        return tree.name({one: other, other: one}.get(node.text, node.text))
    return node._replace(parts=tuple(_swapped(part, one, other) for part in node.parts))


def _brief(node: Node) -> str:
    text = text_of(node)
    return text if len(text) <= 44 else f"{text[:22]}…{text[-21:]}"
