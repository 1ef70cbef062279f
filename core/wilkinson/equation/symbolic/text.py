"""Polynomials and their products as text and as LaTeX."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from wilkinson.matrices.algebra import Entry
from wilkinson.matrices.formula import Formula
from wilkinson.matrices.matrix import Matrix
from wilkinson.numerals import integer_text
from wilkinson.polynomials.multivariate import Terms

_SLASH = "{}/{}"
_GREEK = (
    "alpha beta gamma delta epsilon varepsilon zeta eta theta iota kappa lambda mu nu xi rho "
    "sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Upsilon Phi Psi Omega"
)
_LETTERS = "α β γ δ ϵ ε ζ η θ ι κ λ μ ν ξ ρ σ τ υ φ χ ψ ω Γ Δ Θ Λ Ξ Σ Υ Φ Ψ Ω"
_COMMANDS = {
    spelling: f"\\{name}"
    for name, letter in zip(_GREEK.split(), _LETTERS.split(), strict=True)
    for spelling in (name, letter)
}


@dataclass(frozen=True)
class Notation:
    """The spelling of z and the atoms, in the order of a term's exponents, and of operations."""

    names: Sequence[str]
    times: str
    raised: str
    grouped: str
    over: str

    @classmethod
    def text(cls, variable: str, atoms: Sequence[Formula]) -> "Notation":
        names = [f"({x.text})" if _is_power(x) else x.text for x in atoms]
        return cls([variable, *names], "*", "{}^{}", "({})", _SLASH)

    @classmethod
    def latex(cls, variable: str, atoms: Sequence[Formula]) -> "Notation":
        names = [_name_latex(variable), *map(_atom_latex, atoms)]
        return cls(names, " ", "{}^{{{}}}", r"\left({}\right)", r"\frac{{{}}}{{{}}}")

    def polynomial(self, terms: Terms) -> str:
        """By falling powers of z, whose coefficients go by falling total degree."""
        ordered = sorted(terms.items(), key=lambda t: (t[0][0], sum(t[0]), t[0]), reverse=True)
        summands = []
        for degree, group in groupby(ordered, key=lambda term: term[0][0]):
            alike = list(group)
            if not degree or len(alike) == 1:
                summands += [(value < 0, self._term(powers, abs(value))) for powers, value in alike]
                continue
            sign = -1 if alike[0][1] < 0 else 1
            inner = self.polynomial({(0, *powers[1:]): sign * value for powers, value in alike})
            power = self._power(self.names[0], degree)
            summands.append((sign < 0, self.grouped.format(inner) + self.times + power))
        text = "".join((" - " if negative else " + ") + part for negative, part in summands)
        return ("-" if summands[0][0] else "") + text[3:]

    def product(self, constant: Fraction, factors: Sequence[tuple[Terms, int]]) -> str:
        """constant · ∏ factor^power, with the negative powers under a fraction bar."""
        top = [(base, power) for base, power in factors if power > 0]
        bottom = [(base, -power) for base, power in factors if power < 0]
        count = len(bottom) + (constant.denominator != 1)
        is_inline = self.over == _SLASH
        stands_alone = not is_inline if count else constant > 0
        text = self._side(abs(constant.numerator), top, stands_alone)
        if count:
            below = self._side(constant.denominator, bottom, stands_alone)
            below = self.grouped.format(below) if is_inline and count > 1 else below
            text = self.over.format(text, below)
        return "-" + text if constant < 0 else text

    def _side(self, number: int, factors: Sequence[tuple[Terms, int]], stands_alone: bool) -> str:
        if stands_alone and number == 1 and [power for _, power in factors] == [1]:
            return self.polynomial(factors[0][0])
        parts = [self._factor(base, power) for base, power in factors]
        return self.times.join([integer_text(number)] * (number != 1 or not parts) + parts)

    def _factor(self, base: Terms, power: int) -> str:
        text = self.polynomial(base)
        return self._power(self.grouped.format(text) if len(base) > 1 else text, power)

    def _term(self, powers: tuple[int, ...], size: int) -> str:
        z, *atoms = zip(self.names, powers, strict=True)
        parts = [self._power(name, power) for name, power in (*atoms, z) if power]
        return self.times.join([integer_text(size)] * (size != 1 or not parts) + parts)

    def _power(self, base: str, power: int) -> str:
        return base if power == 1 else self.raised.format(base, power)


def _is_power(atom: Formula) -> bool:
    return atom.operator == "^" and atom.operands[1] != Fraction(1, 2)


def _name_latex(name: str) -> str:
    """`a12` and `a_12` are a₁₂, `epsilon` is ϵ, and `gain` is one word."""
    stem, subscript = re.split(r"_|(?=[0-9]*$)", name, maxsplit=1)
    word = _COMMANDS.get(stem) or (stem if len(stem) == 1 else rf"\mathit{{{stem}}}")
    return word + "_{" + subscript.replace("_", r"\_") + "}" if subscript else word


def _atom_latex(atom: Formula) -> str:
    if atom.operator == "name":
        return _name_latex(atom.text)
    import sympy

    expression = Matrix.of([[Entry(atom, Fraction(0))]]).to_sympy()[0, 0]
    names = {symbol: _name_latex(symbol.name) for symbol in expression.free_symbols}
    latex: str = sympy.latex(expression, symbol_names=names)
    is_bare = atom.operator == "pi" or re.fullmatch(r"\\sqrt\{[^{}]*(\{[^{}]*\}[^{}]*)*\}", latex)
    return latex if is_bare else rf"\left({latex}\right)"
