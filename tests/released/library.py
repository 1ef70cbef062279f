"""What a Python program can rely on, seen through the public names alone."""

import dataclasses
import inspect
from importlib import import_module

PACKAGES = ("wilkinson", "wilkinson_server.files")
_SPECIAL = ("__complex__", "__str__", "__iter__", "__len__", "__getitem__", "__call__", "__hash__")


def exports():
    packages = map(import_module, PACKAGES)
    return {
        f"{package.__name__}.{name}": getattr(package, name)
        for package in packages
        for name in package.__all__
    }


def library():
    described = {name: _describe(value) for name, value in exports().items()}
    return described | {
        "wilkinson.__version__": type(import_module("wilkinson").__version__).__name__
    }


def homes():
    """The module that a pickle names for each class and function."""
    return {name: value.__module__ for name, value in exports().items() if callable(value)}


def _describe(value):
    if inspect.isclass(value):
        return _class(value)
    if callable(value):
        return _signature(value)
    if isinstance(value, tuple):
        return list(value)
    return repr(value) if isinstance(value, int | str) else "attribute"


def _class(kind):
    fields = (
        [each.name for each in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    )
    public = exports().values()
    members = {
        name: _describe(getattr(kind, name))
        for name in dir(kind)
        if not name.startswith("_") and name not in fields and not hasattr(Exception, name)
    }
    return {
        "call": _signature(kind),
        "fields": fields,
        "members": members,
        "special": [
            name
            for name in (*_SPECIAL, "__eq__")
            if inspect.isfunction(inspect.getattr_static(kind, name, None))
        ],
        "bases": [
            base.__name__
            for base in kind.__mro__[1:-1]
            if base in public or base.__module__ == "builtins"
        ],
    }


def _signature(function):
    parameters = inspect.signature(function).parameters.values()

    def names(*kinds):
        return [each.name for each in parameters if each.kind.name in kinds]

    named = [each for each in parameters if not each.kind.name.startswith("VAR_")]
    return {
        "positions": dict(enumerate(names("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD"))),
        "keywords": names("POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY"),
        "open": [each.kind.name for each in parameters if each not in named],
        "needs": [each.name for each in named if each.default is each.empty],
        "defaults": {
            each.name: _default(each.default) for each in named if each.default is not each.empty
        },
    }


def _default(value):
    # `Limits()` may gain a field, and its own defaults are held where it is described.
    is_plain = dataclasses.is_dataclass(type(value)) and value == type(value)()
    return f"{type(value).__name__}()" if is_plain else repr(value)
