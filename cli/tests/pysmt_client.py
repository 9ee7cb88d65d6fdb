"""Holds a dialogue with Entente through pySMT's generic solver.

Usage: python pysmt_client.py PATH_TO_ENTENTE
"""

import sys

from pysmt import shortcuts as smt  # type: ignore[import-untyped, unused-ignore]
from pysmt.logics import QF_UFLIA  # type: ignore[import-untyped, unused-ignore]
from pysmt.typing import INT, FunctionType  # type: ignore[import-untyped, unused-ignore]


def expect(what: str, got: object, wanted: object) -> None:
    """Ends the program with a message unless the two are equal."""
    if got != wanted:
        sys.exit(f"{what}: expected {wanted}, but got {got}")


def converse(binary: str) -> None:
    """Asks three queries across a push and a pop, and then for values."""
    factory = smt.get_env().factory
    factory.add_generic_solver("entente", [binary, "--check-models"], [QF_UFLIA])
    x = smt.Symbol("x", INT)
    f = smt.Symbol("f", FunctionType(INT, [INT]))
    one, two = smt.Int(1), smt.Int(2)

    with smt.Solver(name="entente", logic=QF_UFLIA, random_seed=1) as solver:
        solver.add_assertion(smt.And(smt.LE(one, x), smt.LE(x, two)))
        solver.add_assertion(smt.NotEquals(f(x), f(one)))
        expect("the first query", solver.solve(), True)

        solver.push()
        solver.add_assertion(smt.NotEquals(f(x), f(two)))
        expect("the query inside the level", solver.solve(), False)
        solver.pop()

        expect("the query after pop", solver.solve(), True)
        expect("the value of x", solver.get_py_value(x), 2)
        expect("the value of 1 - x", solver.get_py_value(smt.Minus(one, x)), -1)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    converse(sys.argv[1])
    print("pySMT held its dialogue")
