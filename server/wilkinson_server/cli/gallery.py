"""`wilkinson gallery`."""

import argparse
from typing import get_args

from wilkinson.api.matrices import Format, GalleryEntry, gallery_entries, write_matrix
from wilkinson.errors import InputError
from wilkinson.formats.gallery import build
from wilkinson.host import Host
from wilkinson.values import to_json
from wilkinson_server.cli import console, layout
from wilkinson_server.cli.inputs import assignment
from wilkinson_server.cli.limits import add_limit_arguments, limits_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] [MATRIX [NAME=VALUE ...]]"
    parser.add_argument("matrix", nargs="?", metavar="MATRIX", help="without it, list them all")
    parser.add_argument(
        "values", nargs="*", type=assignment, metavar="NAME=VALUE", help="such as n=12 or s=3/5"
    )
    parser.add_argument("--format", choices=get_args(Format), help="default: matlab")
    parser.add_argument("--json", action="store_true", help="print the list or the matrix as JSON")
    add_limit_arguments(parser)


def run(args: argparse.Namespace) -> int:
    host = Host(limits=limits_from(args))
    if args.matrix is not None:
        matrix = build(args.matrix, dict(args.values), host.limits)
        form: Format = "json" if args.json else args.format or "matlab"
        print(write_matrix(matrix, format=form, host=host).text.rstrip("\n"))
    elif args.format:
        raise InputError("--format needs the name of a matrix")
    elif args.json:
        console.show_json(to_json(gallery_entries()))
    else:
        console.show(*map(_listing, gallery_entries().matrices))
    return 0


def _listing(entry: GalleryEntry) -> str:
    defaults = (f"{name}={value}".replace(" ", "") for name, value in entry.parameters.items())
    about = layout.paragraph(f"{entry.title}. {entry.description}", "    ")
    return f"{' '.join([entry.name, *defaults])}\n{about}"
