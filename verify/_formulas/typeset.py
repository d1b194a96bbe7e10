"""A tree as LaTeX. Names hold only letters, digits and underscores, so they bring in no markup."""

from verify._formulas.tree import Node, binding, needs_brackets

_GREEK = {
    *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "kappa", "lambda"),
    *("mu", "nu", "xi", "pi", "rho", "sigma", "tau", "phi", "chi", "psi", "omega"),
    *("Gamma", "Delta", "Theta", "Lambda", "Pi", "Sigma", "Phi", "Psi", "Omega"),
}


def latex_of(node: Node) -> str:
    parts = [latex_of(part) for part in node.parts]
    match node.kind, node.text:
        case "name", name:
            return _name(name)
        case "negation", _:
            return "-" + _bracketed(parts[0], binding(node.parts[0]) < 2)
        case "operation", "/":
            return rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
        case "operation", "^":
            base = _bracketed(parts[0], needs_brackets(node)[0] or node.parts[0].kind == "series")
            return f"{{{base}}}^{{{parts[1]}}}"
        case "operation", operator:
            left, right = map(_bracketed, parts, needs_brackets(node))
            return rf"{left}\cdot {right}" if operator == "*" else f"{left}{operator}{right}"
        case "call", "sqrt":
            return rf"\sqrt{{{parts[0]}}}"
        case "call", function:
            return rf"\mathrm{{{function}}}{_bracketed(','.join(parts), True)}"
        case "series", kind:
            sign = r"\sum" if kind == "Sum" else r"\prod"
            return rf"{sign}_{{{parts[1]}={parts[2]}}}^{{{parts[3]}}}\left[{parts[0]}\right]"
    return rf"\text{{{node.text}}}" if "e" in node.text.lower() else node.text


def _bracketed(latex: str, wanted: bool) -> str:
    return rf"\left({latex}\right)" if wanted else latex


def _name(name: str) -> str:
    head, *rest = [part for part in name.split("_") if part] or ["?"]
    head = rf"{{\{head}}}" if head in _GREEK else head if len(head) == 1 else rf"\text{{{head}}}"
    return rf"{head}_{{\text{{{','.join(rest)}}}}}" if rest else head
