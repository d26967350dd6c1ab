"""Reads one expression from each line, and prints what Python makes of it.

That is `raises`, or `open` if the value is not defined for exact numbers or differs between runs, or else a condition
on `v` that holds only for the same value with the same types. The condition can stand in a model file.
"""

import ast
import math
import operator
import sys
import warnings
from fractions import Fraction

OPERATORS = {
    "Add": operator.add,
    "Sub": operator.sub,
    "Mult": operator.mul,
    "Div": operator.truediv,
    "FloorDiv": operator.floordiv,
    "Mod": operator.mod,
    "Pow": operator.pow,
}
NUMBER = (int, float, Fraction)
LONGEST_CONDITION = 50_000


class OpenValueError(Exception):
    """Python's value is a rounded one, or an accident."""


def binary(name: str, left: object, right: object) -> object:
    """An operator's result, unless it was rounded."""
    if name == "Pow" and isinstance(right, NUMBER) and abs(right) > 100:
        raise OpenValueError
    result = OPERATORS[name](left, right)
    if isinstance(result, float) and result != OPERATORS[name](Fraction(left), Fraction(right)):
        raise OpenValueError
    return watched(result)


def watched(value: object) -> object:
    """The value, unless it is a rounded float, a negative zero, or a set whose order differs between runs."""
    if isinstance(value, float) and (value * 2**20 % 1 or (value == 0 and math.copysign(1, value) < 0)):
        raise OpenValueError
    if isinstance(value, set) and len(value) > 1 and not all(isinstance(item, NUMBER) for item in value):
        raise OpenValueError
    return value


def call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


class Watcher(ast.NodeTransformer):
    def visit(self, node: ast.AST) -> ast.AST:
        node = self.generic_visit(node)
        if isinstance(node, ast.BinOp):
            return call("binary", ast.Constant(type(node.op).__name__), node.left, node.right)
        return call("watched", node) if isinstance(node, (ast.Call, ast.UnaryOp, ast.Set, ast.SetComp)) else node


def conditions(name: str, value: object) -> list[str]:
    """What tells this value from any other."""
    if value is None or isinstance(value, (bool, str)):
        return [f"{name} == {value!r}", f"str({name}) == {str(value)!r}"]
    if isinstance(value, NUMBER):
        zero = type(value)(0)
        types = [f"str({name} * 0) == '{zero}'", f"str(({name} * 0 + 1) / 2) == '{(zero + 1) / 2}'"]
        return [f"{name} == {Fraction(value)!r}", *types]
    if isinstance(value, (list, tuple, range)):
        items = [condition for k, item in enumerate(value) for condition in conditions(f"{name}[{k}]", item)]
        return [f"len({name}) == {len(value)}", f"{name}[:0] == {value[:0]!r}", *items]
    if isinstance(value, set):
        items = conditions(f"sorted({name})", sorted(value))
        return [f"{name} == set({name})", *items]
    if isinstance(value, dict):
        return conditions(f"list({name}.items())", list(value.items()))
    # An iterator can be looked at only once.
    return [f"[{conjunction(conditions('w', list(value)))} for w in [list({name})]][0]"]


def conjunction(parts: list[str]) -> str:
    return f"False not in [{', '.join(parts)}]"


def is_version_too_old(error: str) -> bool:
    """A Fraction reads underscores since Python 3.11, and takes all formats since 3.13."""
    needed = (3, 13) if "format" in error else (3, 11) if "_" in error else (3, 0)
    return "Fraction" in error and sys.version_info < needed


def verdict(expression: str) -> str:
    names = {"Fraction": Fraction, "x": 2, "binary": binary, "watched": watched}
    try:
        tree = ast.fix_missing_locations(Watcher().visit(ast.parse(expression, mode="eval")))
        conditions("v", eval(compile(tree, "", "eval"), names))
        # Watching undoes the folding of constants, which `is` and the order of a set can depend on.
        condition = conjunction(conditions("v", eval(expression, names)))
    except OpenValueError:
        return "open"
    except (ArithmeticError, AttributeError, LookupError, NameError, SyntaxError, TypeError, ValueError) as error:
        return "open" if is_version_too_old(str(error)) else "raises"
    return condition if len(condition) < LONGEST_CONDITION else "open"


warnings.simplefilter("ignore")
for line in sys.stdin:
    print(verdict(line))
