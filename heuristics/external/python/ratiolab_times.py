"""Unknown times, which a function can use as it does integers.

A Time is a sum of multiples of the unknowns: T, t and the jobs' times. A comparison of two Times is
answered by the values of one instance, and recorded. All instances that give the same answers lead to
the same schedule, so one call covers a whole polyhedron. This is concolic execution (Godefroid, Klarlund
and Sen 2005). Sharma (2025) likewise finds an algorithm's decision tree by overloading its operators.
"""

from __future__ import annotations

import functools
import math
import numbers
from fractions import Fraction
from operator import add, mul, neg, sub
from typing import Any, Callable, NoReturn, Sequence, Tuple

from ratiolab_faults import cannot_follow
from ratiolab_unknown import INTEGER, PRODUCT, PRODUCT_WITH_BETA, ROUNDING, Unknown, refusing

Terms = Tuple[int, ...]  # a coefficient for T, for t, and for each job
FIRST_JOB = 2

NUMBERS: Any = (int, numbers.Real)  # int comes first only since that test is quicker

MAX_COMPARISONS = 10_000
MAX_COEFFICIENT = 2**31 - 1  # as in package symbolic
MAX_QUOTIENT = 100
MAX_DENOMINATOR_OF_FLOAT = 10**6


class Trace:
    """The comparisons of one call, at the values of one instance."""

    def __init__(self, period: int, maintenance: int | Fraction, jobs: Sequence[int], any_beta: bool) -> None:
        self.any_beta = any_beta  # t is no known multiple of T
        scale = maintenance.denominator  # no answer depends on it, and integers are quicker
        self.values = (period * scale, maintenance.numerator, *(time * scale for time in jobs))
        self.answers: dict[Terms, bool] = {}  # in the order of the questions

    def unknowns(self) -> list[Time]:
        return [Time(terms, 1, self) for terms in unit_vectors(len(self.values))]

    def is_non_negative(self, terms: Terms) -> bool:
        answer = self.answers.get(terms)
        if answer is None:
            if len(self.answers) == MAX_COMPARISONS:
                cannot_follow(f"it has made {MAX_COMPARISONS} different comparisons; limit this loop")
            answer = sum(map(mul, terms, self.values)) >= 0
            self.answers[terms] = answer
        return answer


@functools.lru_cache(maxsize=None)
def unit_vectors(size: int) -> list[Terms]:
    return [tuple(int(i == one) for i in range(size)) for one in range(size)]


def is_infinite(number: object) -> bool:
    return isinstance(number, float) and math.isinf(number)


def refuse_constant(number: object) -> NoReturn:
    remedy = "use 0, math.inf, or a multiple of a time such as period / 100"
    if number == 1:  # as in (work + period - 1) // period
        remedy += ", and round up by math.ceil(time / period)"
    cannot_follow(f"the constant {number} is used as a time, which depends on the unit of time; {remedy}")


@functools.lru_cache(maxsize=None, typed=True)
def exact_factor(number: Any) -> Fraction:
    """Reads a float as the fraction that it stands for: 0.1 as 1/10, and 2 / 3 as 2/3."""
    if isinstance(number, numbers.Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    if math.isfinite(number):
        stored = Fraction(float(number))
        if stored.denominator <= MAX_COEFFICIENT:
            return stored
        simple = stored.limit_denominator(MAX_DENOMINATOR_OF_FLOAT)
        if math.isclose(simple, number, rel_tol=1e-15):
            return simple
    cannot_follow(f"the factor {number} is no simple fraction; use one such as Fraction(7, 5)")


class Time(Unknown):
    """The sum of each term times its unknown, over a positive denominator."""

    __slots__ = ("_terms", "_denominator", "_trace")

    def __init__(self, terms: Terms, denominator: int, trace: Trace) -> None:
        self._terms = terms
        self._denominator = denominator
        self._trace = trace

    def __repr__(self) -> str:
        names = ["T", "t"] + [f"jobs[{job}]" for job in range(len(self._terms) - FIRST_JOB)]
        parts = [name if term == self._denominator else f"{Fraction(term, self._denominator)}*{name}"
                 for term, name in zip(self._terms, names) if term]
        return " + ".join(parts) or "0"

    __hash__ = Unknown.__hash__  # which defining __eq__ would take away
    __int__ = refusing(INTEGER)
    __floor__ = __ceil__ = __trunc__ = __round__ = refusing(ROUNDING)

    # Sums

    def _over_common_denominator(self, operation: Callable[[int, int], int], other: Time) -> Time:
        own = [term * other._denominator for term in self._terms]
        others = [term * self._denominator for term in other._terms]
        return self._in_lowest_terms(list(map(operation, own, others)), self._denominator * other._denominator)

    def _in_lowest_terms(self, terms: list[int], denominator: int) -> Time:
        divisor = functools.reduce(math.gcd, terms, denominator)
        if max(denominator, max(terms), -min(terms)) > MAX_COEFFICIENT * divisor:
            cannot_follow("the fractions have too many digits; use simpler factors, or fewer bisections")
        return Time(tuple([term // divisor for term in terms]), denominator // divisor, self._trace)

    def __add__(self, other: Any) -> Any:
        if isinstance(other, Time):
            if self._denominator != other._denominator:
                return self._over_common_denominator(add, other)
            return Time(tuple(map(add, self._terms, other._terms)), self._denominator, self._trace)
        if not isinstance(other, NUMBERS):
            return NotImplemented
        if other == 0:
            return self
        if is_infinite(other):
            return other
        refuse_constant(other)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        if isinstance(other, Time):
            return self + -other
        difference = (-self).__add__(other)
        return difference if difference is NotImplemented else -difference

    def __rsub__(self, other: Any) -> Any:
        return (-self).__add__(other)

    def __neg__(self) -> Time:
        return Time(tuple(map(neg, self._terms)), self._denominator, self._trace)

    def __abs__(self) -> Time:
        return self if self >= 0 else -self

    # Multiples and quotients

    def _times(self, numerator: int, denominator: int) -> Time:
        return self._in_lowest_terms([term * numerator for term in self._terms], self._denominator * denominator)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Time):
            cannot_follow(PRODUCT)
        if not isinstance(other, NUMBERS):
            return NotImplemented
        factor = exact_factor(other)
        return self._times(factor.numerator, factor.denominator)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, Time):
            return divide(self, other)
        if isinstance(other, Quotient):
            return self * (1 / other)
        if not isinstance(other, NUMBERS):
            return NotImplemented
        return self * (0 if is_infinite(other) else 1 / exact_factor(other))

    def __rtruediv__(self, other: Any) -> Any:
        if other != 0:
            cannot_follow("a number over a time is not linear; compare the times themselves")
        return divide(self * 0, self)

    def __floordiv__(self, other: Any) -> int:
        if not isinstance(other, Time):
            cannot_follow(ROUNDING)
        return math.floor(divide(self, other))

    def __rfloordiv__(self, other: Any) -> Any:
        return math.floor(self.__rtruediv__(other))

    def _multiple_of(self, other: Time) -> Fraction | None:
        """Returns the factor by which another time, which is not 0, gives this one on every instance."""
        has_jobs = any(self._terms[FIRST_JOB:]) or any(other._terms[FIRST_JOB:])
        if not has_jobs and not self._trace.any_beta:
            # Both are made of T and t alone, and the proof is for one β.
            own = sum(map(mul, self._terms, self._trace.values))
            others = sum(map(mul, other._terms, self._trace.values))
        else:
            pairs = list(zip(self._terms, other._terms))
            own, others = next(pair for pair in pairs if pair[1])
            if any(a * others != b * own for a, b in pairs):
                return None
        return Fraction(own * other._denominator, others * self._denominator)

    # Comparisons. All of them come down to the question whether a time is at least 0.

    def _is_at_least(self, other: Time) -> bool:
        if self._denominator == other._denominator:
            return self._trace.is_non_negative(tuple(map(sub, self._terms, other._terms)))
        return self._trace.is_non_negative(self._over_common_denominator(sub, other)._terms)

    def __ge__(self, other: Any) -> Any:
        if isinstance(other, Time):
            return self._is_at_least(other)
        if not isinstance(other, NUMBERS):
            return NotImplemented
        if other != other:  # NaN
            refuse_constant(other)
        if is_infinite(other):
            return bool(other < 0)
        if other == 0:
            return self._trace.is_non_negative(self._terms)

        # The sign alone decides, as for a first best of -1. Otherwise the unit of time would.
        if other < 0 and self >= 0:
            return True
        if other > 0 and self <= 0:
            return False
        refuse_constant(other)

    def __le__(self, other: Any) -> Any:
        if isinstance(other, Time):
            return other._is_at_least(self)
        if not isinstance(other, NUMBERS):
            return NotImplemented
        if other == 0:
            return -self >= 0
        return not self >= other  # any other constant that can be compared is never equal

    def __lt__(self, other: Any) -> Any:
        if isinstance(other, Time):
            return not self._is_at_least(other)
        return negation(self.__ge__(other))

    def __gt__(self, other: Any) -> Any:
        if isinstance(other, Time):
            return not other._is_at_least(self)
        return negation(self.__le__(other))

    def __eq__(self, other: Any) -> Any:
        at_least = self.__ge__(other)
        return self.__le__(other) if at_least is True else at_least

    def __bool__(self) -> bool:
        return not self == 0


def negation(answer: Any) -> Any:
    return answer if answer is NotImplemented else not answer


def divide(dividend: Time, divisor: Time) -> Quotient | Fraction:
    if divisor == 0:
        raise ZeroDivisionError("division by zero")
    constant = dividend._multiple_of(divisor)
    if constant is not None:
        return constant
    return Quotient(dividend, divisor) if divisor >= 0 else Quotient(-dividend, -divisor)


class Quotient(Unknown):
    """A time over one that is positive. It has no unit, so it can be rounded, and compared with any number.

    Each operation multiplies the other operand by the divisor, and leaves the rest to Time.
    """

    __slots__ = ("_dividend", "_divisor")

    def __init__(self, dividend: Time, divisor: Time) -> None:
        self._dividend = dividend
        self._divisor = divisor

    def __repr__(self) -> str:
        return f"({self._dividend!r})/({self._divisor!r})"

    __hash__ = Unknown.__hash__
    __round__ = refusing("round() of a quotient cannot be followed; write math.floor(quotient + 0.5)")

    def _times_divisor(self, other: Any) -> Any:
        if isinstance(other, Time):
            cannot_follow("a time is added to, or compared with, a quotient of times; divide both, or neither")
        if is_infinite(other) or not isinstance(other, (numbers.Real, Quotient)):
            return other
        return self._divisor * other

    def __add__(self, other: Any) -> Any:
        if is_infinite(other):
            return other
        return Quotient(self._dividend + self._times_divisor(other), self._divisor)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __neg__(self) -> Quotient:
        return Quotient(-self._dividend, self._divisor)

    def __abs__(self) -> Quotient:
        return Quotient(abs(self._dividend), self._divisor)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Time):
            factor = other._multiple_of(self._divisor)
            if factor is None:
                self._refuse_product()
            return self._dividend * factor
        if isinstance(other, Quotient):
            self._refuse_product()
        return Quotient(self._dividend * other, self._divisor)

    __rmul__ = __mul__

    def _refuse_product(self) -> NoReturn:
        is_of_beta = not any(self._dividend._terms[FIRST_JOB:] + self._divisor._terms[FIRST_JOB:])
        cannot_follow(PRODUCT_WITH_BETA if is_of_beta else PRODUCT)

    def __truediv__(self, other: Any) -> Any:
        return self._dividend / self._times_divisor(other)

    def __rtruediv__(self, other: Any) -> Any:
        return self._times_divisor(other) / self._dividend

    def __floordiv__(self, other: Any) -> Any:
        return math.floor(self / other)

    def __ge__(self, other: Any) -> Any:
        return self._dividend.__ge__(self._times_divisor(other))

    def __le__(self, other: Any) -> Any:
        return self._dividend.__le__(self._times_divisor(other))

    def __lt__(self, other: Any) -> Any:
        return self._dividend.__lt__(self._times_divisor(other))

    def __gt__(self, other: Any) -> Any:
        return self._dividend.__gt__(self._times_divisor(other))

    def __eq__(self, other: Any) -> Any:
        return self._dividend.__eq__(self._times_divisor(other))

    def __bool__(self) -> bool:
        return bool(self._dividend)

    def __floor__(self) -> int:
        """Counts from 0, since the questions may depend on nothing but the answers so far."""
        floor = 0
        while self < floor and floor > -MAX_QUOTIENT:
            floor -= 1
        while self >= floor + 1 and floor < MAX_QUOTIENT:
            floor += 1
        if abs(floor) == MAX_QUOTIENT:
            cannot_follow(f"this quotient can reach {MAX_QUOTIENT}, and each value is a case of its own; "
                          "bound it by a condition, as in --given 'longest <= 3*T'")
        return floor

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __trunc__(self) -> int:
        return math.floor(self) if self >= 0 else math.ceil(self)

    __int__ = __trunc__
