"""The fronts of a flow."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _abi, _flow_plots
from ._arrays import Array, address_of
from ._native import call

POINT: np.dtype[Any] = np.dtype(_abi.FrontPoint)
_KINDS = np.array(["front", "shock", "contact"])
_COLUMNS = {
    "mach": "mach", "speeds": "speed", "widths": "width", "place_errors": "place_error", "mach_errors": "mach_error",
}


@dataclass(frozen=True, eq=False, repr=False)
class Fronts:
    """The fronts of a flow in d dimensions, as K points that lie about a cell apart.

    `points` and `normals` are K x d. A normal points ahead: into the gas that a shock has not reached, or else to the
    lower density or value. `kinds` is "shock", "contact" (slip lines too) or "front". `mach` is a shock's normal Mach
    number, and `speeds` the front's speed along its normal. `ahead` and `behind` hold the states by "density", "velocity"
    and "pressure", or by "value". `jumps` is the density or value ahead less that behind, and `widths` runs from 10% to
    90% along the normal. `place_errors` and `mach_errors` are standard errors.

    Each row of `connections` holds the d points of a segment or triangle, and `labels` numbers the connected pieces.
    `nodes` is the flat index of the value nearest to each point, in an input of this `shape`.
    """

    points: Array
    normals: Array
    kinds: Array
    mach: Array
    speeds: Array
    ahead: Mapping[str, Array]
    behind: Mapping[str, Array]
    jumps: Array
    widths: Array
    place_errors: Array
    mach_errors: Array
    connections: Array
    labels: Array
    nodes: Array
    shape: tuple[int, ...]

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        counts = [f"{np.sum(self.kinds == kind)} {kind} points" for kind in _KINDS if kind in self.kinds]
        return f"Fronts({', '.join(counts) or 'no points'}, in {len(np.unique(self.labels))} pieces)"

    def mask(self) -> Array:
        """A flag for each node or cell of the input that a front passes, one thick."""
        flags = np.zeros(self.shape, bool)
        flags.flat[self.nodes] = True
        return flags

    def to_dict(self) -> dict[str, Array]:
        """One column for each number of a point: x, y, z, normal_x, ..., kind, mach, ahead_density, ... pandas.DataFrame
        takes it."""
        def parts(prefix: str, values: Array) -> dict[str, Array]:
            return {f"{prefix}_{axis}".lstrip("_"): part for axis, part in zip("xyz", values.T)}

        columns = {**parts("", self.points), **parts("normal", self.normals), "kind": self.kinds, "label": self.labels}
        columns.update({"jump": self.jumps, **{column: getattr(self, name) for name, column in _COLUMNS.items()}})
        for side, states in (("ahead", self.ahead), ("behind", self.behind)):
            for name, values in states.items():
                columns.update(parts(f"{side}_{name}", values) if values.ndim > 1 else {f"{side}_{name}": values})
        return columns

    def plot(self, field: Any = None, x: Any = None, ax: Any = None) -> Any:
        """Draws shocks coloured by their Mach number, and the other fronts, with matplotlib. In one or two dimensions a
        `field` on the coordinates `x` is drawn under them. Returns the axes."""
        return _flow_plots.fronts(self, field, x, ax)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .vtp file for ParaView or VTK, with every field. There, kind is 0 for a front, 1 for a shock and 2 for
        a contact."""
        if not os.fspath(path).lower().endswith(".vtp"):
            raise ValueError(f"path is {os.fspath(path)!r}, but must end in .vtp. For a table, use to_dict.")
        found, dimensions = np.zeros(len(self), POINT), self.points.shape[1]
        found["place"][:, :dimensions], found["normal"][:, :dimensions] = self.points, self.normals
        found["kind"], found["label"] = (self.kinds[:, None] == _KINDS).argmax(1), self.labels
        for name, column in _COLUMNS.items():
            found[column] = getattr(self, name)
        for side, states in (("ahead", self.ahead), ("behind", self.behind)):
            found[side]["density"] = states["density" if "density" in states else "value"]
            found[side]["velocity"][:, :dimensions] = states.get("velocity", 0)
            found[side]["pressure"] = states.get("pressure", 0)
        connections = np.ascontiguousarray(self.connections, np.int32)
        call("save_fronts", buffers_of(found, connections, dimensions), os.fsencode(path))


def buffers_of(found: Array, connections: Array, dimensions: int) -> _abi.Fronts:
    sizes = connections.size, connections.size
    return _abi.Fronts(address_of(found), len(found), len(found), address_of(connections), *sizes, dimensions)


def fronts_of(found: Array, connections: Array, shape: tuple[int, ...], is_gas: bool) -> Fronts:
    """The arrays are views of the library's records."""
    dimensions = connections.shape[1]

    def states(side: Array) -> dict[str, Array]:
        if not is_gas:
            return {"value": side["density"]}
        return {"density": side["density"], "velocity": side["velocity"][:, :dimensions], "pressure": side["pressure"]}

    return Fronts(
        points=found["place"][:, :dimensions].copy(), normals=found["normal"][:, :dimensions].copy(),
        kinds=_KINDS[found["kind"]], ahead=states(found["ahead"]), behind=states(found["behind"]),
        jumps=found["ahead"]["density"] - found["behind"]["density"], connections=connections, labels=found["label"],
        nodes=found["node"], shape=shape, **{name: found[column] for name, column in _COLUMNS.items()},
    )
