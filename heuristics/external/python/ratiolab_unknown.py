"""What a number that depends on unknown times refuses to do, and what the user can write instead."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, Callable, NoReturn

from ratiolab_faults import cannot_follow

PRODUCT = "a product of two times is not linear; multiply times only by numbers, and divide them by one common time"
PRODUCT_WITH_BETA = "over a range of β, a product with maintenance / period is not linear; prove it for a grid of β"
REMAINDER = "the remainder of a time cannot be followed; for a % b write a - (a // b) * b"
INTEGER = ("a time cannot be made an int, or be a count or a position; leave it as it is, "
           "and count periods by time // period")
FLOAT = ("a time cannot be made a float, as float(), most of math, and numpy's arrays of numbers do; "
         "leave it as it is, in a list, and use + - * / and comparisons")
ROUNDING = ("rounding a time depends on the unit of time; leave it as it is, "
            "and write / in place of // to divide it by a number")
KEY = ("a time cannot be a key of a dict, a member of a set or an argument of a cached function; "
       "use the jobs' positions, or a list")
DIGITS = "the digits of a time depend on the unit of time; use + - * / and comparisons"
PICKLING = "a time cannot be stored, or sent to another process; do all work in this one"


def refusing(reason: str) -> Callable[..., NoReturn]:
    """Returns a method that cannot be followed."""
    def method(*_: object) -> NoReturn:
        cannot_follow(reason)
    return method


class Unknown:
    """The base of Time and Quotient. They allow just the operations that they define anew.

    Nothing here or there reveals a value, except by a comparison that is recorded. That is what makes
    the function take the same steps on all instances that give the same answers.
    """

    __slots__ = ()

    __hash__ = refusing(KEY)
    __float__ = refusing(FLOAT)
    __index__ = refusing(INTEGER)
    __reduce_ex__ = refusing(PICKLING)
    __pow__ = __rpow__ = refusing(PRODUCT)
    __mod__ = __rmod__ = __divmod__ = __rdivmod__ = refusing(REMAINDER)
    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = __invert__ = refusing(DIGITS)
    __lshift__ = __rlshift__ = __rshift__ = __rrshift__ = refusing(DIGITS)

    numerator = denominator = as_integer_ratio = is_integer = property(refusing(DIGITS))
    bit_length = bit_count = to_bytes = limit_denominator = property(refusing(DIGITS))

    def __format__(self, specification: str) -> str:
        return repr(self)

    # It never changes, so it can stand for its copy.
    def __copy__(self) -> Unknown:
        return self

    def __deepcopy__(self, memo: object) -> Unknown:
        return self

    def __pos__(self) -> Unknown:
        return self


def let_fractions_take_unknowns() -> None:
    """Makes Fraction(time, speed) a division, since that is how one divides exactly."""
    construct: Any = Fraction.__new__

    def construct_or_divide(cls: type, numerator: Any = 0, denominator: Any = None, **options: object) -> object:
        if not isinstance(numerator, Unknown) and not isinstance(denominator, Unknown):
            return construct(cls, numerator, denominator, **options)
        return numerator if denominator is None else numerator / denominator

    setattr(Fraction, "__new__", staticmethod(construct_or_divide))
