"""A frozen dataclass that takes half as long to define: dataclass would compile each method from source."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(kind: _Class) -> _Class:
    """As `dataclass(frozen=True)`: equal, hashed and shown by its fields."""
    kind.__doc__ = kind.__doc__ or kind.__name__  # Or dataclass would work one out from the signature.
    dataclass(frozen=True, eq=False, repr=False)(kind)
    names = [own.name for own in fields(kind) if own.compare]
    compared: Callable[[Any], object] = (
        attrgetter(*names) if len(names) > 1 else lambda self: tuple(getattr(self, n) for n in names)
    )

    def equals(self: Any, other: Any) -> Any:
        return compared(self) == compared(other) if other.__class__ is self.__class__ else NotImplemented

    def shown(self: Any) -> str:
        parts = (f"{own.name}={getattr(self, own.name)!r}" for own in fields(self) if own.repr)
        return f"{type(self).__qualname__}({', '.join(parts)})"

    for name, method in {
        "__eq__": equals,
        "__hash__": lambda self: hash(compared(self)),
        "__repr__": shown,
    }.items():
        if vars(kind).get(name) is None:
            setattr(kind, name, method)
    return kind
