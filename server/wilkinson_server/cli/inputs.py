"""Files named on the command line, and the options that say how to read a matrix from one."""

import argparse
import sys
from dataclasses import dataclass
from typing import Any

from wilkinson.errors import InputError
from wilkinson.limits import Limits
from wilkinson.matrices.matrix import Matrix
from wilkinson_server.cli import console
from wilkinson_server.files import read_matrix

FILE_HELP = "a matrix in any text or binary format; - is standard input"


def assignment(text: str) -> tuple[str, str]:
    """An argparse type."""
    name, equals, value = text.partition("=")
    if not (name.strip() and equals):
        raise argparse.ArgumentTypeError(f"must have the form NAME=VALUE, not {text!r}")
    return name.strip(), value


def add_reader_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading")
    either = argparse.BooleanOptionalAction
    group.add_argument("--name", help="the variable, array or sheet, in a file that holds several")
    group.add_argument("--header", action=either, help="whether the first row holds labels")
    group.add_argument("--index", action=either, help="whether the first column holds labels")
    group.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="'.' or ','")
    group.add_argument(
        "--set",
        type=assignment,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="give a parameter of the matrix a value; may be repeated",
    )


@dataclass(frozen=True)
class Reader:
    """Turns a file's bytes into a matrix. It pickles, so a worker can do that."""

    options: dict[str, Any]
    values: dict[str, str]
    limits: Limits

    @classmethod
    def of(cls, args: argparse.Namespace, limits: Limits) -> "Reader":
        options = {name: getattr(args, name) for name in ("name", "header", "index", "decimal")}
        values, swept = dict(args.set), getattr(args, "parameter", None)
        options["parameters"] = (*values, swept) if swept else tuple(values)
        return cls(options, values, limits)

    def __call__(self, data: bytes) -> Matrix:
        matrix = read_matrix(data, **self.options, limits=self.limits)
        return matrix.substitute(self.values, self.limits) if self.values else matrix


def load(args: argparse.Namespace, path: str, limits: Limits) -> Matrix:
    with console.concerning(label(path)):
        return Reader.of(args, limits)(read_bytes(path, limits))


def require_numbers(matrix: Matrix) -> None:
    """Refuse a parameter, in the core's words, and add the way out that only this host has."""
    if matrix.parameters:
        try:
            matrix.rational()
        except InputError as error:
            name = error.data["entry"]
            others = [other for other in matrix.parameters if other != name]
            likewise = f", and likewise for {', '.join(others[:10])}" if others else ""
            error.add_note(f"If it is a parameter, use --set {name}=VALUE{likewise}.")
            for note in matrix.notes:
                if note.startswith(f"read {name!r} as"):
                    error.add_note(f"Note: {note}.")
            raise


def check_one_stdin(paths: list[str]) -> None:
    if paths.count("-") > 1:
        raise InputError("standard input can be read only once")


def label(path: str) -> str:
    return "standard input" if path == "-" else path


def read_bytes(path: str, limits: Limits) -> bytes:
    """The contents of a file, of which no more is read than the limit allows."""
    if path == "-" and sys.stdin is None:
        raise InputError("it is closed")
    if path == "-" and sys.stdin.isatty():
        console.say("Type or paste the input, then press Ctrl-D on a line of its own.")
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limits.max_input_bytes + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(limits.max_input_bytes + 1)
    except OSError as error:
        hint = "; to give a matrix itself, pipe it in and use -" if path.startswith("[") else ""
        raise InputError(f"{error.strerror}{hint}") from None
    limits.check("max_input_bytes", len(data), "the size of the file")
    return data
