"""Finds the variables of a flow in an xarray Dataset, a meshio mesh or a VTK data set, without importing any of them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _blocks
from ._arrays import Array

# In lower case, without spaces or marks. A vector's parts are its name with x, y, z or 1, 2, 3.
_NAMES = {
    "density": ["density", "rho", "dens", "den", "d"],
    "pressure": ["pressure", "p", "pres", "press", "prs", "staticpressure"],
    "energy": ["energy", "totalenergy", "rhoe", "e", "ener", "etot", "energystagnationdensity", "energydensity"],
    "velocity": ["velocity", "u", "vel", "v"],
    "momentum": ["momentum", "rhou", "mom", "rhov", "m"],
}
_LETTERS = {"velocity": ["u", "v", "w"], "momentum": ["rhou", "rhov", "rhow"]}


def is_dataset(value: Any) -> bool:
    return hasattr(value, "data_vars") or hasattr(value, "cells_dict") or hasattr(value, "GetDataObjectType")


def aligned(first: Any, x: Any, others: list[Any]) -> tuple[Any, list[Any]]:
    """An xarray DataArray brings its coordinates, and the others are put in the order of its dimensions."""
    if not (hasattr(first, "dims") and hasattr(first, "coords")):
        return x, others

    def ordered(value: Any) -> Any:
        if isinstance(value, (tuple, list)):
            return [ordered(part) for part in value]
        return value.transpose(..., *first.dims) if hasattr(value, "dims") and value.ndim else value

    return [np.asarray(first[dim]) for dim in first.dims] if x is None else ordered(x), [ordered(each) for each in others]


def unpack(dataset: Any) -> Source:
    return _Labelled(dataset) if hasattr(dataset, "data_vars") else Meshed(dataset)


def _key(name: str) -> str:
    return re.sub("[^a-z0-9]", "", name.lower())


class Source:
    """Named variables. `x` and `cells` are known once those of a flow have been chosen."""

    x: Any = None
    cells: Any = None

    def __init__(self, names: list[str]) -> None:
        self._names, self._by_key = names, {_key(name): name for name in reversed(names)}

    def variable(self, name: str) -> Any:
        raise NotImplementedError

    def single(self, name: str | None) -> Any:
        usual = self._names[0] if len(self._names) == 1 else self._find("density")
        if (name or usual) is None:
            raise ValueError(f"Pick the variable with name=. The data set has: {', '.join(self._names) or 'none'}.")
        self._settle([self._known(name or usual)])
        return self.variable(self._known(name or usual))

    def gas(self, given: Mapping[str, Any]) -> tuple[tuple[Any, Any, Any], bool]:
        """The density and either the velocity and pressure, or the momentum and energy; and whether the latter."""
        if set(given) - set(_NAMES):
            raise ValueError(f"names has the keys {sorted(given)}, but takes only {', '.join(_NAMES)}.")
        found = {role: given[role] if role in given else self._find(role) for role in _NAMES}
        last = "energy" if found["pressure"] is None or ("energy" in given and "pressure" not in given) else "pressure"
        prefers_momentum = last == "energy" or "momentum" in given or found["velocity"] is None
        moving = "momentum" if prefers_momentum and found["momentum"] is not None else "velocity"
        for role in ("density", moving, last):
            if found[role] is None or (role == "energy" and moving == "velocity" and role not in given):
                raise ValueError(
                    f"The data set has no {role if role != 'energy' else 'pressure'} by a usual name. Give it in names=."
                    f" It has: {', '.join(self._names) or 'no variables'}.")
        parts = [found[moving]] if isinstance(found[moving], str) else list(found[moving])
        self._settle([self._known(name) for name in (found["density"], found[last], *parts)])
        density, vector = self.variable(found["density"]), self._vector(parts)
        if (moving == "momentum") != (last == "energy"):
            vector = [part * density if last == "energy" else part / density for part in vector]
        return (density, vector, self.variable(found[last])), last == "energy"

    def _settle(self, names: list[str]) -> None:
        raise NotImplementedError

    def _vector(self, names: list[str]) -> list[Any]:
        raise NotImplementedError

    def _known(self, name: Any) -> str:
        if name not in self._names:
            raise ValueError(f"The data set has no variable {name!r}. It has: {', '.join(self._names) or 'none'}.")
        return str(name)

    def _find(self, role: str) -> Any:
        if role in _LETTERS:
            spellings = [[f"{stem}{part}" for part in parts] for stem in _NAMES[role] for parts in ("xyz", "123")]
            spellings += [[f"{part}{stem}" for part in "xyz"] for stem in _NAMES[role]] + [_LETTERS[role]]
            whole = [self._by_key[key] for key in _NAMES[role][:1] if key in self._by_key]
            for keys in spellings:
                if not whole and keys[0] in self._by_key and (keys[1] in self._by_key or keys != _LETTERS[role]):
                    return [self._by_key[key] for key in keys if key in self._by_key]
        return next((self._by_key[key] for key in _NAMES[role] if key in self._by_key), None)


class _Labelled(Source):
    def __init__(self, dataset: Any) -> None:
        super().__init__([str(name) for name in dataset.data_vars])
        self._dataset = dataset

    def variable(self, name: str) -> Any:
        return self._dataset[self._known(name)].squeeze().transpose(..., *self._dims)

    def _settle(self, names: list[str]) -> None:
        # The parts of a velocity are named for x, y and z, in whatever order the arrays hold those.
        dims = list(self._dataset[names[0]].squeeze().dims)
        if any(_key(str(dim)) in ("t", "time") for dim in dims):
            raise ValueError(f"The data set has the dimensions {tuple(dims)}. Pick one time first, with isel.")
        is_named = all(_key(str(dim))[:1] in "xyz" for dim in dims)
        self._dims = sorted(dims, key=lambda dim: str(dim).lower()) if is_named else dims
        curved = [name for name in "xyz"[:len(dims)] if name in self._dataset.coords and self._dataset[name].ndim > 1]
        axes = [self._dataset[name].transpose(*self._dims) for name in curved] if len(curved) == len(dims) else None
        self.x = [np.asarray(axis) for axis in axes or (self._dataset[dim] for dim in self._dims)]

    def _vector(self, names: list[str]) -> list[Any]:
        parts = [self.variable(name) for name in names]
        return (list(parts[0]) if parts[0].ndim > len(self._dims) else parts)[:len(self._dims)]


class Meshed(Source):
    def __init__(self, dataset: Any) -> None:
        self._blocks = _blocks.blocks_of(dataset)
        shared = [set(block.at_nodes) | set(block.in_cells) for block in self._blocks]
        super().__init__(sorted(set.intersection(*shared)))

    def variable(self, name: str) -> Array:
        values = self.layout.values(self._known(name))
        if values.ndim > len(self.layout.shape):
            raise ValueError(f"The variable {name!r} has {values.shape[-1]} parts, but one is needed here.")
        return values

    def _settle(self, names: list[str]) -> None:
        self.layout = _blocks.Layout(self._blocks, names)
        self.x, self.cells = self.layout.x, self.layout.cells

    def _vector(self, names: list[str]) -> list[Any]:
        parts = [self.layout.values(name) for name in names]
        parts = list(np.moveaxis(parts[0], -1, 0)) if parts[0].ndim > len(self.layout.shape) else parts
        return [parts[axis] for axis in self.layout.axes] if len(parts) > max(self.layout.axes) else parts
