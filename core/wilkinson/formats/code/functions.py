"""What the functions and methods of the common languages do with a matrix, known by their names."""

import re
from enum import Enum, auto


class Role(Enum):
    EXAMINES = auto()
    """Shows it or finds its properties, so the matrix that is meant is the one passed."""
    KEEPS = auto()
    """Returns the same entries in another type."""
    TRANSPOSES = auto()
    CONJUGATES = auto()
    ADJOINS = auto()
    """Transposes and conjugates."""
    DERIVES = auto()
    """Returns another matrix, and leaves this one alone."""
    MUTATES = auto()
    UNKNOWN = auto()


# In lower case and without underscores. The first that matches counts.
_NAMES = {
    Role.MUTATES: (
        r"fill(diagonal)?|put(mask|alongaxis)?|place|copy(to|in\w*)|shuffle|at|\w*inplace|sort|"
        r"(conservative)?resize|itemset|set(?!printoptions)\w*|append(to)?|prependto|extend|insert|"
        r"pop|remove|reverse|clear|swap\w*|(zip)?(row|col)(op|swap|del|add|mult)|normalize|partition|"
        r"(add|subtract)(to|from)|(times|divide)by|mem(set|cpy)|eval(in)?|exec|assign(in)?|pushback|"
        r"(rescale|addmultipleof)(row|col)\w*"
    ),
    Role.EXAMINES: (
        r"\w*((?<![hnw])eig|jordan|schur|svd|singular|spectr|charpoly|characteristic|diagonali[sz]|"
        r"geev|print|plot|distance)\w*|min(imal)?poly\w*|disp(lay)?\w*|(im|mat)?show\w*|spy|imagesc|"
        r"heatmap|(slog)?det(erminant)?|r?cond(ition(number)?|est)?|kappa|(op|matrix)?norm|trace|tr|"
        r"(matrix)?rank|size|shape|len|dim(ensions)?|poly|null(space)?|(matrix|table|traditional)form|"
        r"latex|pretty|is(diag|sym|herm|pos|real|normal|nilp|sq|stable)\w*|\w+matrixq|ss|statespace|"
        r"damp|nearestmatrix|parsematrix"
    ),
    Role.KEEPS: (
        r"n|vpa|evalf|evalm|simplify|nsimplify|sym|double|float(64)?|complex(f64)?|big|full|sparse(array)?|"
        r"qobj|(cs[rc]|coo|lil|dok)(matrix|array)|as(any|fortran|contiguous)?array|(as|s|m)?matrix|"
        r"array|mat|\w*realmatrix|denseofarray|constant|astensor|to(array|dense|list|numpy)|"
        r"(deep)?copy|as(im)?mutable|values|astype"
    ),
    Role.TRANSPOSES: r"t|transpose|trans",
    Role.CONJUGATES: r"conj(ugate)?",
    Role.ADJOINS: r"h|adjoint|ctranspose|conjugatetranspose|hermitiantranspose|dag(ger)?",
    Role.DERIVES: (
        r"(matrix)?(p?inv(erse)?|exp(onential)?|log|sqrt|power)m?|solve|linearsolve|qr|lu|\w*decomposition|"
        r"chol(esky)?|hess(enberg)?|balance|rref|kron|diag|abs|sum|max|min|type|repr|str|\w*lyap\w*|\w*save\w*"
    ),
}


def role(function: str) -> Role:
    """`function` may be qualified, as in `np.linalg.eig`, or broadcast, as in `float.`."""
    name = re.split(r"[.:$-]", function.rstrip("."))[-1][:80]
    # Julia marks what works in place with !, and PyTorch with _.
    in_place = name.endswith("!") or (name.endswith("_") and "." in function)
    plain = name.lower().replace("_", "").rstrip("!")
    found = next((r for r, names in _NAMES.items() if re.fullmatch(names, plain)), Role.UNKNOWN)
    return Role.MUTATES if in_place and found is not Role.EXAMINES else found
