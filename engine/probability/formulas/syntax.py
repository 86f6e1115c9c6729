"""Reads a formula into a tree. Only arithmetic is in the grammar, and Python never sees the text."""

from __future__ import annotations

import re
from dataclasses import dataclass

MAX_CHARACTERS = 4000
MAX_TOKENS = 600
MAX_NESTING = 40

NAME = re.compile(r"[^\W\d²³][^\W²³]*")
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>{NAME.pattern})|\*\*|[<>]=?|[-+*/^(),²³]"
)
_TYPOGRAPHY = str.maketrans("−–×·⋅\u200b\ufeff", "--***  ")
_SUPERSCRIPTS = {"²": "2", "³": "3"}
COMPARISONS = ("<", "<=", ">", ">=")


class FormulaError(ValueError):
    """A formula cannot be read, or its units do not fit. `where` names the definition at fault, if one is."""

    def __init__(self, problem: str, where: str = "") -> None:
        super().__init__(problem)
        self.where = where


@dataclass(frozen=True)
class Node:
    kind: str
    """"number", "name", "call" or "operator"."""
    symbol: str
    operands: tuple[Node, ...]
    start: int
    end: int


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    start: int


def _tokens(text: str) -> list[_Token]:
    tokens, position = [], 0
    while position < len(text):
        if text[position].isspace():
            position += 1
            continue
        match = _TOKEN.match(text, position)
        if not match:
            hint = " A limit state is one expression, such as R - E." if text[position] == "=" else ""
            raise FormulaError(f"{text[position]!r} at character {position + 1} has no meaning in a formula.{hint}")
        tokens.append(_Token(match.lastgroup or "operator", match[0], position))
        position = match.end()
    if len(tokens) > MAX_TOKENS:
        raise FormulaError(f"the formula has more than {MAX_TOKENS} numbers, names and signs")
    return [*tokens, _Token("end", "", len(text))]


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = _tokens(text)
        self.position = 0
        self.nesting = 0

    @property
    def next(self) -> _Token:
        return self.tokens[self.position]

    def take(self) -> _Token:
        self.position += 1
        return self.tokens[self.position - 1]

    def expect(self, text: str) -> _Token:
        if self.next.text != text:
            raise self.unexpected(repr(text) if text else "the end")
        return self.take()

    def unexpected(self, wanted: str) -> FormulaError:
        token = self.next
        if token.kind == "end":
            return FormulaError(f"the formula ends where {wanted} is expected")
        hint = ""
        if token.kind in ("name", "number") or token.text == "(":
            hint = " Write every product with *, as in 200 * mm."
        elif token.text == ",":
            hint = " Write decimals with a point."
        return FormulaError(f"{token.text!r} at character {token.start + 1} stands where {wanted} is expected.{hint}")

    def chain(self, level: int = 0) -> Node:
        """Comparisons of sums of products, each from left to right."""
        levels = (COMPARISONS, ("+", "-"), ("*", "/"))
        if level == len(levels):
            return self.signed()
        left = self.chain(level + 1)
        while self.next.text in levels[level]:
            symbol, right = self.take().text, self.chain(level + 1)
            left = Node("operator", symbol, (left, right), left.start, right.end)
        return left

    def signed(self) -> Node:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise FormulaError(f"the formula is nested more than {MAX_NESTING} deep")
        if self.next.text in ("+", "-"):
            sign, node = self.take(), self.signed()
            if sign.text == "-":
                node = Node("operator", "negative", (node,), sign.start, node.end)
        else:
            node = self.power()
        self.nesting -= 1
        return node

    def power(self) -> Node:
        base = self.atom()
        if self.next.text in _SUPERSCRIPTS:
            token = self.take()
            exponent = Node("number", _SUPERSCRIPTS[token.text], (), token.start, token.start + 1)
        elif self.next.text in ("**", "^"):
            self.take()
            exponent = self.signed()
        else:
            return base
        return Node("operator", "**", (base, exponent), base.start, exponent.end)

    def atom(self) -> Node:
        if self.next.text == "(":
            start, inner = self.take().start, self.chain()
            return Node(inner.kind, inner.symbol, inner.operands, start, self.expect(")").start + 1)
        if self.next.kind not in ("number", "name"):
            raise self.unexpected("a number or a name")
        token = self.take()
        if token.kind == "number" or self.next.text != "(":
            return Node(token.kind, token.text, (), token.start, token.start + len(token.text))
        self.take()
        operands = [self.chain()]
        while self.next.text == ",":
            self.take()
            operands.append(self.chain())
        return Node("call", token.text, tuple(operands), token.start, self.expect(")").start + 1)


def read_tree(text: str) -> Node:
    if len(text) > MAX_CHARACTERS:
        raise FormulaError(f"the formula is longer than {MAX_CHARACTERS} characters")
    parser = _Parser(text.translate(_TYPOGRAPHY))
    tree = parser.chain()
    parser.expect("")
    return tree
