from dataclasses import FrozenInstanceError, dataclass, field, replace

import pytest

from core.frozen import frozen


def made_by(decorator):
    @decorator
    class Sack:
        weight: int
        name: str = "rice"
        seen: list = field(default_factory=list, compare=False, repr=False)

    return Sack


def test_it_behaves_as_a_frozen_dataclass_does():
    ours, theirs = made_by(frozen), made_by(dataclass(frozen=True))
    assert (repr(ours(50)), hash(ours(50))) == (repr(theirs(50)), hash(theirs(50)))
    assert ours(50, seen=[1]) == ours(50) != replace(ours(50), name="sugar")
    assert ours(50) != theirs(50) and ours(50) != (50, "rice")
    with pytest.raises(FrozenInstanceError):
        ours(50).weight = 25


def test_a_class_keeps_its_own_equality():
    @frozen
    class Name:
        text: str

        def __eq__(self, other):
            return self.text.lower() == other.text.lower()

    assert Name("Mabar") == Name("MABAR") and hash(Name("Mabar")) == hash(("Mabar",))
