"""Concentration factors: the weights sigma(k / N) that turn a series into its jump function.

The library normalises each, so that the jump function tends to the jump itself.

>>> Minmod(Polynomial(1), Exponential(6))
Minmod(factors=(Polynomial(power=1), Exponential(alpha=6)))
"""

from __future__ import annotations

import ctypes
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from . import _abi
from ._native import Call, call, real

__all__ = [
    "BandPass", "ConjugateDirichlet", "Custom", "Exponential", "Factor", "Minmod", "Polynomial", "Trigonometric",
]

_SIGMA = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double, ctypes.c_void_p)


@dataclass(frozen=True)
class Factor:
    """The base class of the factors."""

    _kind: ClassVar[int] = -1

    def __post_init__(self) -> None:
        job = Call()
        self._attach(job)
        call("options_check", job.options)

    def _parts(self, job: Call) -> list[_abi.Factor]:
        return [_abi.Factor(self._kind, *(real(value, name) for name, value in vars(self).items()))]

    def _attach(self, job: Call) -> None:
        parts = self._parts(job)
        job.options.factors, job.options.factor_count = (_abi.Factor * len(parts))(*parts), len(parts)


@dataclass(frozen=True)
class Polynomial(Factor):
    """p xi^p. With p = 1 the jump function is pi / N times the derivative."""

    _kind = 0
    power: float = 1


@dataclass(frozen=True)
class Trigonometric(Factor):
    """sin(alpha xi) / Si(alpha)."""

    _kind = 1
    alpha: float = math.pi


@dataclass(frozen=True)
class Exponential(Factor):
    """C xi exp(1 / (alpha xi (xi - 1))), which falls off fastest away from an edge."""

    _kind = 2
    alpha: float = 6


@dataclass(frozen=True)
class BandPass(Factor):
    """A smooth bump on the modes from low N to high N."""

    _kind = 3
    low: float = 0.25
    high: float = 0.75


@dataclass(frozen=True)
class ConjugateDirichlet(Factor):
    """The constant 1 / log N. It converges only like 1 / log N."""

    _kind = 4


@dataclass(frozen=True)
class Custom(Factor):
    """Any function sigma(xi) on (0, 1] that tends to 0 at 0. It is called with one number at a time."""

    _kind = 5
    sigma: Callable[[float], float]

    def _parts(self, job: Call) -> list[_abi.Factor]:
        if not callable(self.sigma):
            raise TypeError(f"sigma must be callable, not {type(self.sigma).__name__}.")

        def guarded(xi: float, _: int) -> float:
            try:
                return float(self.sigma(xi))
            except BaseException as error:
                job.raised.append(error)
                return math.nan

        return [_abi.Factor(self._kind, sigma=job.address_of(_SIGMA(guarded)))]


@dataclass(frozen=True, init=False)
class Minmod(Factor):
    """The smallest of several factors' jump functions where all agree in sign, else 0, which removes the side lobes.

    With no arguments: Polynomial(1), Exponential(2) and BandPass(0, 0.5).
    """

    _kind = 6
    factors: tuple[Factor, ...]

    def __init__(self, *factors: Factor) -> None:
        if not all(isinstance(factor, Factor) for factor in factors):
            raise TypeError("factors must be factors, given one by one: Minmod(Polynomial(1), Exponential(6)).")
        object.__setattr__(self, "factors", factors)
        self.__post_init__()

    def _parts(self, job: Call) -> list[_abi.Factor]:
        return [part for factor in self.factors for part in factor._parts(job)] or [_abi.Factor(self._kind)]
