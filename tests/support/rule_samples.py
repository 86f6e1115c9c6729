"""Inputs inside a rule's range, and the fingerprint that a released version must keep."""

import ast
import hashlib
import inspect
import json
import math
import random
from pathlib import Path

from rcverify.standards import RuleError
from rcverify.standards.formula import definition_of

FINGERPRINTS = Path(__file__).parents[1] / "standards" / "fingerprints.jsonl"

# In N and mm: by the start of an input's name, or else by its unit.
BY_NAME = {
    "f_ck": (15, 85),
    "f_cm": (25, 95),
    "f_y": (400, 600),
    "E_": (2e4, 2e5),
    "eps_c2": (0.002, 0.0023),
    "eps_cu": (0.003, 0.0035),
    "eps": (0.0005, 0.003),
    "phi": (8, 32),
    "c_m": (15, 60),
    "K_tr": (0.005, 0.05),
    "K": (0.05, 1.1),
    "cot": (1, 2.5),
    "beta": (2.5, 4.5),
    "V_Ed": (1e4, 1e6),
    "N_Ed": (1e3, 1e5),
    "l_b": (300, 1500),
    "rho": (0.001, 0.02),
    "least": (10, 15),
}
BY_UNIT = {"": (0.02, 12), "mm": (10, 1000), "mm2": (100, 3000), "MPa": (2, 200), "kN": (1e4, 1e6), None: (1e4, 1e6)}
BY_UNIT |= {"kNm": (1e7, 1e9), "N/mm": (0.05, 0.2), "deg": (0.4, 1.5)}


def _draw(generator, name, kind):
    low, high = next((span for start, span in BY_NAME.items() if name.startswith(start)), None) or BY_UNIT[kind.unit]
    if kind.unit == "" and (low, high) == BY_UNIT[""] and generator.random() < 0.6:
        low, high = generator.choice([(0.7, 1.0), (1.0, 1.4), (0.03, 0.3)])
    items = [float(f"{math.exp(generator.uniform(math.log(low), math.log(high))):.3g}") for _ in range(3)]
    return items if kind.many else items[0]


def samples(rule, count):
    """Parameters keep their recommended values."""
    generator, found = random.Random(rule.id), []
    for _ in range(5000):
        inputs = {
            name: _draw(generator, name, kind) for name, kind in rule.inputs.items() if name not in rule.parameters
        }
        try:
            rule.plain(**inputs)
        except RuleError:
            continue
        found.append(inputs)
        if len(found) == count:
            return found
    raise AssertionError(f"no inputs in the range of {rule.id} were found: add their names to BY_NAME")


def _code(function):
    """Its statements, and those of the functions and constants of its own module that it uses."""
    definition = definition_of(function)
    body = definition.body[bool(ast.get_docstring(definition)) :]
    names = sorted({node.id for line in body for node in ast.walk(line) if isinstance(node, ast.Name)})
    used = [function.__globals__.get(name) for name in names]
    helpers = [each for each in used if inspect.isfunction(each) and each.__module__ == function.__module__]
    return [*map(ast.unparse, body), [each for each in used if isinstance(each, int | float)], *map(_code, helpers)]


def digest(rule):
    inputs = [(name, kind.unit, kind.many, rule.defaults.get(name)) for name, kind in rule.inputs.items()]
    parameters = {name: parameter.value for name, parameter in rule.parameters.items()}
    text = json.dumps([_code(rule.function), inputs, parameters, rule.symbol, rule.result.unit])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def fingerprint(rule):
    [inputs] = samples(rule, 1)
    return {
        "rule": rule.id,
        "version": rule.version,
        "digest": digest(rule),
        "inputs": inputs,
        "result": rule.plain(**inputs),
    }


def recorded():
    entries = map(json.loads, FINGERPRINTS.read_text(encoding="utf-8").splitlines())
    return {(entry["rule"], entry["version"]): entry for entry in entries}
