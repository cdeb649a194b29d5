"""Small definitions for tests, and seeded random formulas."""

from ratemaking.methods.definitions import Definition, InputSpec, StepSpec, TableSpec
from tests.methods.cases import CASES

FUEL = CASES.parent / "formulas" / "fuel_adjustment.toml"

UNITS = {"cost": "$", "rate": "$/kWh", "sales": "kWh", "tax": "%", "zero": "", "cents": "¢/kWh"}
COLUMNS = {"paid": "$", "used": "kWh", "prime": "% a year"}
INPUTS = {"cost": "1200.50", "rate": "0.03125", "sales": "40000", "tax": "7.25", "zero": "0"}
INPUTS |= {
    "cents": "3.125",
    "months": [
        {"month": "2026-02", "paid": "100.10", "used": "3000", "prime": "6"},
        {"month": "2026-03", "paid": "-40.25", "used": "0", "prime": "6"},
        {"month": "2026-04", "paid": "900.00", "used": "5000", "prime": "7.5"},
        {"month": "2026-05", "paid": "12.35", "used": "4100", "prime": "7.5"},
        {"month": "2026-06", "paid": "0.05", "used": "2500", "prime": "8.25"},
    ],
}


def step(key, formula, **more):
    return StepSpec(key, key.capitalize(), formula, **{"output": True, **more})


def row_step(key, formula, **more):
    return step(key, formula, each="months", **more)


def definition(*steps):
    columns = {key: InputSpec(key.capitalize(), unit) for key, unit in COLUMNS.items()}
    return Definition(
        "trial",
        "Trial",
        inputs={key: InputSpec(key.capitalize(), unit) for key, unit in UNITS.items()},
        tables={
            "months": TableSpec("Months", {"month": InputSpec("Month", type="month"), **columns})
        },
        steps=steps,
    )


def random_formula(random, names, columns, previous=(), depth=4):
    """Parentheses are left out at random, so that precedence decides."""

    def figure(depth):
        if depth <= 0 or random.random() < 0.12:
            number = random.choice(["0", "1", "2", "0.5", "12", "0.005", "2.5%", "1000", "0.1"])
            return random.choice([number, *random.choices(names, k=3)])
        a, b = (lambda: figure(depth - 1)), (lambda: figure(depth - 2))
        column = random.choice(columns)
        return random.choice(
            [
                *[lambda: f"{a()} {random.choice('+-*/')} {a()}"] * 4,
                *[lambda: f"({a()} {random.choice('+-*/')} {b()})"] * 3,
                lambda: f"-{a()}",
                lambda: f"({b()})%",
                lambda: f"{figure(0)} ^ {random.choice(['2', '3', '-1', '1'])} * 1",
                lambda: f"ABS({a()})",
                lambda: f"ROUND({a()}, {random.randint(-2, 5)})",
                lambda: f"{random.choice(['SUM', 'AVERAGE', 'MIN', 'MAX'])}({column})",
                lambda: (
                    f"{random.choice(['SUM', 'AVERAGE', 'MIN', 'MAX'])}({a()}, {column}, {b()})"
                ),
                lambda: f"{random.choice(['MIN', 'MAX'])}({a()}, {b()})",
                lambda: f"{random.choice(['FIRST', 'LAST', 'COUNT'])}({column})",
                lambda: f"IF({condition(depth - 1)}, {a()}, {b()})",
                lambda: f"IF(zero = 0, {a()}, {b()} / zero)",
                lambda: f"({condition(depth - 1)})",
                lambda: f"PREVIOUS({random.choice(previous)}, {b()})" if previous else a(),
            ]
        )()

    def condition(depth):
        if depth > 0 and random.random() < 0.3:
            if (name := random.choice(["AND", "OR", "NOT"])) == "NOT":
                return f"NOT({condition(depth - 1)})"
            return f"{name}({condition(depth - 1)}, {figure(0)}, {condition(depth - 1)})"
        sign = random.choice(["=", "<>", "<", "<=", ">", ">="])
        return f"{figure(depth - 1)} {sign} {figure(depth - 1)}"

    return figure(depth)
