"""Approximate real zeros of integer polynomials of low degree, at any scale."""

from collections.abc import Iterator
from itertools import chain, zip_longest

from wilkinson.host import Host
from wilkinson.polynomials.integers import derivative
from wilkinson.proof.real.signs import Polynomial, trimmed, value


def combination(p: Polynomial, factor: int, q: Polynomial) -> Polynomial:
    """p + factor·q."""
    return trimmed([c + factor * d for c, d in zip_longest(p, q, fillvalue=0)])


def zero_bound(p: Polynomial) -> int:
    """A power of two beyond all the zeros: Fujiwara's 2·max |c_(n−j)/c_n|^(1/j), rounded up."""
    sizes = [c.bit_length() for c in reversed(p)]
    return 4 << max([0, *((size - sizes[0]) // j + 1 for j, size in enumerate(sizes) if j)])


def approx_zeros(p: Polynomial, host: Host, derivatives: int = 0) -> Iterator[int]:
    """Integers next to the sign changes of p and of so many derivatives, ascending and lazily.

    Zeros within a few units of each other may be missed.
    """
    return (x for x, order in _landmarks(p, host) if order <= derivatives)


def _landmarks(p: Polynomial, host: Host) -> Iterator[tuple[int, int]]:
    """The zeros of p and of all its derivatives, with their orders. Between them p is monotone."""
    if len(p) < 2:
        return
    bound = zero_bound(p)
    previous, was_positive = -bound, value(p, -bound) > 0
    for x, order in chain(_landmarks(derivative(p), host), [(bound, None)]):
        is_positive = value(p, x) > 0
        if is_positive != was_positive:
            yield _zero(p, previous, x, host), 0
        if order is not None:
            yield x, order + 1
        previous, was_positive = x, is_positive


def _zero(p: Polynomial, near: int, far: int, host: Host) -> int:
    """Bisection on the exponent of its distance from the nearer end, then Newton's method.

    Every cluster of zeros has a landmark in it, and from afar Newton's method would be slow.
    """
    middle = (near + far) // 2
    if (value(p, middle) > 0) == (value(p, near) > 0):
        near, far = far, near
    origin, far, is_positive = near, middle, value(p, near) > 0
    direction = 1 if far > origin else -1
    low, high = 0, (far - origin).bit_length()
    while high - low > 1:
        host.check_time()
        exponent = (low + high) // 2
        x = origin + (direction << exponent)
        if (value(p, x) > 0) == is_positive:
            near, low = x, exponent
        else:
            far, high = x, exponent

    slope, x, tried = derivative(p), (near + far) // 2, set()
    for _ in range(2 * high + 8):
        host.check_time()
        tried.add(x)
        height, rate = value(p, x), value(slope, x)
        near, far = (x, far) if (height > 0) == is_positive else (near, x)
        if abs(height) <= abs(rate) or abs(far - near) <= 1:
            break
        # A step out of the bracket stops at its end, since the zero may be right there.
        x = sorted([near, far, x - height // rate])[1] if rate else x
        if x in tried:
            x = (near + far) // 2
    return x
