"""Writes the families of the GTR paper as XCSP3, at sizes that a search without special propagators
can finish."""

import random
from itertools import combinations


def instance(variables: str, constraints: list[str]) -> str:
    body = f"<variables>{variables}</variables><constraints>{''.join(constraints)}</constraints>"
    return f'<instance format="XCSP3" type="CSP">{body}</instance>'


def total(terms: str, value: int) -> str:
    return f"<sum><list>{terms}</list><condition>(eq,{value})</condition></sum>"


def design(points: int, blocks: int, per_point: int, per_block: int, per_pair: int) -> str:
    """A balanced incomplete block design."""
    constraints = [total(f"x[{point}][]", per_point) for point in range(points)]
    constraints += [total(f"x[][{block}]", per_block) for block in range(blocks)]
    for a, b in combinations(range(points), 2):
        constraints.append(
            total(" ".join(f"mul(x[{a}][{k}],x[{b}][{k}])" for k in range(blocks)), per_pair)
        )
    return instance(f'<array id="x" size="[{points}][{blocks}]">0 1</array>', constraints)


def magic_square(n: int) -> str:
    lines = [f"x[{i}][]" for i in range(n)] + [f"x[][{i}]" for i in range(n)]
    lines += [
        " ".join(f"x[{i}][{i}]" for i in range(n)),
        " ".join(f"x[{i}][{n - 1 - i}]" for i in range(n)),
    ]
    constraints = [
        "<allDifferent>x[][]</allDifferent>",
        *(total(line, n * (n * n + 1) // 2) for line in lines),
    ]
    return instance(f'<array id="x" size="[{n}][{n}]">1..{n * n}</array>', constraints)


def costas_array(n: int) -> str:
    constraints = ["<allDifferent>x[]</allDifferent>"]
    for gap in range(1, n - 1):
        for a, b in combinations(range(n - gap), 2):
            constraints.append(
                f"<intension>ne(sub(x[{a}],x[{a + gap}]),sub(x[{b}],x[{b + gap}]))</intension>"
            )
    return instance(f'<array id="x" size="[{n}]">1..{n}</array>', constraints)


def binary_as_predicates(variables: int, values: int, constraints: int, nogoods: int) -> str:
    """Model B, with a fixed third variable in each constraint so that it goes to the non-binary
    propagator."""
    lot = random.Random(1)
    tables = []
    for a, b in lot.sample(list(combinations(range(variables), 2)), constraints):
        pairs = "".join(
            f"({pair // values},{pair % values},0)"
            for pair in lot.sample(range(values**2), nogoods)
        )
        tables.append(
            f"<extension><list>x[{a}] x[{b}] zero</list><conflicts>{pairs}</conflicts></extension>"
        )
    return instance(
        f'<array id="x" size="[{variables}]">0..{values - 1}</array><var id="zero">0</var>', tables
    )
