"""Makes a copy of an effect that notices numbers too large for a board, with the same lines.

This computer's MicroPython has 64 bits, and holds without memory what an ESP32 cannot.
"""

import ast

_GROWING = (ast.Add, ast.Sub, ast.Mult, ast.LShift, ast.Pow)


def of(source: str) -> str:
    """Each sum and product inside a function becomes `_fits(...)`. Empty if it does not parse."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return ""  # MicroPython has the last word on that.
    lines = source.encode().split(b"\n")
    functions = [it for it in ast.walk(tree) if isinstance(it, ast.FunctionDef | ast.Lambda)]
    insertions = []
    for node in {inner for function in functions for inner in ast.walk(function)}:
        if isinstance(node, ast.BinOp | ast.AugAssign) and isinstance(node.op, _GROWING):
            end = (node.end_lineno or 0, node.end_col_offset or 0)
            if isinstance(node, ast.BinOp):
                insertions += [(node.lineno, node.col_offset, 0, "_fits("), (*end, 0, ")")]
            else:
                insertions.append((*end, 1, f"; _fits({ast.unparse(node.target)})"))
    for number, column, _, text in sorted(insertions, reverse=True):
        line = lines[number - 1]
        lines[number - 1] = line[:column] + text.encode() + line[column:]
    return b"\n".join(lines).decode()
