"""Finds signed arithmetic in the netlist, where each sign extension is a concatenation."""

from ._expressions import Expr, cat, ref, repeated_bit


def sign_extended(expr: Expr) -> Expr | None:
    """Return the bits of a net that `expr` sign-extends, or None if it does anything else."""
    if expr.op != "cat" or len(expr.args) != 2:
        return None
    inner, fill = expr.args
    if inner.op != "net" or inner.width == 1:
        return None
    sign = ref(inner.net, inner.low + inner.width - 1, 1)
    return inner if repeated_bit(fill) == sign else None


def is_signed_sum(expr: Expr) -> bool:
    """Return whether a printer can write `expr` in signed arithmetic.

    It can if `expr` only adds, subtracts and multiplexes constants, table entries and nets. The
    nets may be sign-extended.
    """
    if expr.width == 1:
        return False
    if expr.op in ("+", "-", "mux"):
        return all(is_signed_sum(operand) for operand in _data_operands(expr))
    return expr.op in ("net", "const", "table") or sign_extended(expr) is not None


def has_extension(signed_sum: Expr) -> bool:
    """Return whether any operand of a signed sum is sign-extended."""
    if signed_sum.op in ("+", "-", "mux"):
        return any(has_extension(operand) for operand in _data_operands(signed_sum))
    return signed_sum.op == "cat"


def _data_operands(expr: Expr) -> tuple[Expr, ...]:
    """Return the operands, without the condition of a multiplexer."""
    return expr.args[1:] if expr.op == "mux" else expr.args


def signed_fields(concatenation: Expr) -> list[Expr]:
    """Return the parts, lowest first. A signed net and its sign extension count as one part."""
    fields: list[Expr] = []
    for part in concatenation.args:
        if fields and fields[-1].op == "net" and fields[-1].net.signed:
            both = cat([fields[-1], part])
            if sign_extended(both):
                fields[-1] = both
                continue
        fields.append(part)
    return fields
