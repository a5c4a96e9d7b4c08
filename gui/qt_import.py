"""Imports PySide without compiling its signature parser, which would take over a third of the import.

PySide carries those modules as source and compiles them on every start, but needs them only to word a
TypeError or to write type stubs. Here each waits until a name in it is asked for. If a later PySide loads
them in another way, this changes nothing.
"""

import builtins
from importlib import import_module
from typing import Any

_PARSER = "errorhandler layout mapping parser lib/enum_sig lib/pyi_generator lib/tool"
_DEFERRED = {f"shibokensupport/signature/{name}.py" for name in _PARSER.split()}
# PySide takes update_mapping straight from the dictionary of "mapping", and aborts if it is not there.
_STAND_IN = """
def __getattr__(name, source={source!r}):
    if name.startswith("__"):
        raise AttributeError(name)
    del globals()["__getattr__"]
    exec(compile(source, {filename!r}, "exec"), globals())
    return globals()[name]

def update_mapping():
    __getattr__("update_mapping")()
"""


def import_qt() -> None:
    """Call it before any other thread starts."""
    import_module("numpy.typing")  # Later, each docstring that numpy sets would go through that parser.
    usual, usual_import = builtins.compile, builtins.__import__

    def deferring(source: Any, filename: Any, *others: Any, **options: Any) -> Any:
        if filename in _DEFERRED:
            source = _STAND_IN.format(source=source, filename=filename)
        return usual(source, filename, *others, **options)

    builtins.compile = deferring
    try:
        import_module("PySide6.QtCore")
    finally:
        builtins.compile = usual
        # PySide's own would search every later module for `__feature__`, which Salur does not use.
        builtins.__import__ = usual_import
