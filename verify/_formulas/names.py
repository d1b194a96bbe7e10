"""Which names an expression needs, through all its definitions."""

from collections.abc import Collection

from verify._common import limits
from verify._formulas.evaluate import Definitions
from verify._formulas.parse import suggestion, too_deep
from verify._formulas.tree import ExpressionError, Node


def names_used(node: Node, let: Definitions) -> list[str]:
    """Definitions and free names, in the order met, without pi and the indices of its own sums.

    It refuses definitions that go round in a circle, or that expand beyond the limits.
    """
    found: dict[str, None] = {}
    visited = 0

    def visit(node: Node, indices: frozenset[str], within: tuple[str, ...], depth: int) -> None:
        nonlocal visited
        visited += 1
        if depth > limits.EXPRESSION_DEPTH:
            raise too_deep()
        if visited > limits.EXPANDED_NODES:
            raise ExpressionError(
                f"with its definitions put in, an expression may have {limits.EXPANDED_NODES:,} "
                f"parts at most"
            )
        if node.kind == "series":
            term, index, *bounds = node.parts
            visit(term, indices | {index.text}, within, depth + 1)
            for limit in bounds:
                visit(limit, indices, within, depth + 1)
        elif node.kind != "name":
            for part in node.parts:
                visit(part, indices, within, depth + 1)
        elif node.text not in indices:
            if node.text in within:
                circle = " → ".join([*within[within.index(node.text) :], node.text])
                raise ExpressionError(f"a definition depends on itself: {circle}")
            found[node.text] = None
            if node.text in let:
                visit(let[node.text], indices, (*within, node.text), depth + 1)

    visit(node, frozenset({"pi"}), (), 1)
    return list(found)


def require_known(node: Node, let: Definitions, known: Collection[str]) -> None:
    for name in names_used(node, let):
        if name not in known and name not in let:
            hint = suggestion(name, [*known, *let, "pi"])
            if name.lower() in ("nan", "inf", "infinity"):
                hint = "; a value must be finite"
            raise ExpressionError(f"unknown name {name[:40]!r}{hint}")
