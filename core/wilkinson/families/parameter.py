"""A family's one parameter, and the values that it is given."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction

from wilkinson.errors import InputError
from wilkinson.limits import Limits
from wilkinson.matrices.algebra import Entry
from wilkinson.matrices.enclosures import approximate
from wilkinson.matrices.entries import EntryReader, located, quoted
from wilkinson.matrices.formula import Formula
from wilkinson.matrices.matrix import Matrix
from wilkinson.numerals import bits_for, to_decimal

# However few digits are asked for, neighbouring values must stay apart.
_VALUE_DIGITS = 17


def only_parameter(family: Matrix, wanted: object) -> str:
    names = family.parameters
    if not names:
        raise InputError("a sweep needs a matrix with a parameter, such as [1 t; 0 2]")
    listed = ", ".join(map(quoted, names))
    if wanted is not None and wanted not in names:
        cause = f"the matrix has no parameter {quoted(str(wanted))}; it has {listed}"
        raise InputError(cause, parameter="parameter")
    if len(names) > 1:
        raise InputError(f"a sweep varies one parameter; give numbers for all but one of {listed}")
    return names[0]


def read_values(values: object, limits: Limits) -> list[Entry]:
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise InputError("values must be a list of numbers", parameter="values")
    reader, numbers = EntryReader(limits), []
    for count, value in enumerate(values, 1):
        limits.check("max_sweep_length", count, "the number of values")
        try:
            number = reader.read(value)
        except InputError as error:
            raise located(error, f"value {count}") from None
        if number.im or getattr(number.re, "parameters", None):
            cause = f"value {count}: {quoted(str(value))} is not a real number"
            raise InputError(cause, parameter="values")
        numbers.append(number)
    if not numbers:
        raise InputError("values must hold at least one number", parameter="values")
    return numbers


def as_decimal(number: Entry, digits: int) -> Decimal:
    """Without trailing zeros, so that 0.25 and 100 come back as they were given."""
    digits, real = max(digits, _VALUE_DIGITS), number.re
    value = _approximated(real, bits_for(digits)) if isinstance(real, Formula) else real
    sign, figures, exponent = to_decimal(value, digits).as_tuple()
    assert isinstance(exponent, int)
    while exponent < 0 and figures[-1] == 0:
        figures, exponent = figures[:-1], exponent + 1
    return Decimal((sign, figures, exponent))


def _approximated(formula: Formula, bits: int) -> Fraction:
    """To `bits` bits of its own size, unless it is zero in disguise."""
    for spare in (32, 256, 4096):
        value = approximate(formula, Fraction(1, 1 << bits + spare))
        if abs(value) * 2 ** (spare - 8) > 1:
            return value
    return Fraction(0)
