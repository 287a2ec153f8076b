"""The results of detection."""

from __future__ import annotations

import ctypes
import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, overload

import numpy as np

from . import _abi, _marks, _plots, _times
from ._arrays import Array
from ._inputs import NO_AXES, as_data
from ._native import call, integer
from ._samples import Axes, Gapped

FRONT: np.dtype[Any] = np.dtype(_abi.Front)
VERDICT: np.dtype[Any] = np.dtype(_abi.Verdict)
CANDIDATE: np.dtype[Any] = np.dtype(_abi.Candidate)
_SHOWN = 10
_DERIVATIVES = {1: "kink", 2: "jump in curvature"}


def names_of(prefix: str) -> dict[int, str]:
    """The header's constants with this prefix, as words by their value."""
    return {
        code: name[len(prefix):].lower().replace("_", " ") for name, code in vars(_abi).items() if name.startswith(prefix)
    }


_DOUBTS, _OUTCOMES = names_of("DOUBT_"), names_of("OUTCOME_")


@functools.lru_cache(maxsize=None)
def _text(function: str, code: int) -> str:
    text = ctypes.c_char_p()
    call(function, code, ctypes.byref(text))
    return (text.value or b"").decode()


@dataclass(frozen=True)
class Diagnostics:
    """How far the edges can be trusted.

    `noise_level` is the root mean square, as a function of x, of what the fit left, and `residual` its share of the
    fitted modes `first_mode` to `last_mode`. `is_conclusive` is True if the edges account for everything that stands out
    from the noise, and no other reading fits as well. Otherwise `reason` names the doubt, `place` says where it lies
    unless it concerns the whole series, and `advice` says what to do. `smallest_jump` is about the smallest lone jump that
    would have been found under this noise; it is None in results that were stored before it was measured.
    """

    noise_level: float
    residual: float
    first_mode: int
    last_mode: int
    is_conclusive: bool
    reason: str | None = None
    place: float | None = None
    advice: str = ""
    smallest_jump: float | None = None


class Edge(NamedTuple):
    """One row of `Edges`. `element` is None unless the edge was found on `Elements`."""

    location: float
    jump: float | complex
    width: float
    location_error: float
    jump_error: float
    width_error: float
    element: int | None


class Candidate(NamedTuple):
    """Something that looked like an edge. `outcome` is "kept" or names the reason why not, and `explanation` spells
    it out."""

    location: float
    jump: float | complex
    width: float
    outcome: str
    explanation: str


@dataclass(frozen=True, eq=False, repr=False)
class _Table:
    locations: Array
    jumps: Array
    location_errors: Array
    jump_errors: Array
    widths: Array = field(default=None, kw_only=True)  # type: ignore[arg-type]
    width_errors: Array = field(default=None, kw_only=True)  # type: ignore[arg-type]
    elements: Array | None = field(default=None, kw_only=True)
    times: Array | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        # Version 0.1 knew true jumps alone, and did not measure how narrow they were.
        if self.widths is None:
            vars(self)["widths"] = np.zeros(len(self.locations))
        if self.width_errors is None:
            vars(self)["width_errors"] = np.full(len(self.locations), np.nan)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    def _columns(self) -> dict[str, Array]:
        columns = {
            "location": self.locations, "jump": self.jumps, "width": self.widths,
            "location_error": self.location_errors, "jump_error": self.jump_errors, "width_error": self.width_errors,
        }
        return columns if self.elements is None else {**columns, "element": self.elements}

    def _part(self, index: Any) -> dict[str, Any]:
        part = {f"{name}s": column[index] for name, column in self._columns().items()}
        return {**part, "times": None if self.times is None else self.times[index]}


@dataclass(frozen=True, eq=False, repr=False)
class Edges(_Table):
    """The edges of one series by rising location: signed jumps f(x+) - f(x-), with standard errors.

    `widths` holds each rise from 10% to 90%, and 0 for a true jump. `elements` holds the element of each edge of a mesh.
    If x held times, `times` holds the locations as numpy.datetime64.
    `derivative_jumps[1]` and `[2]` hold the jumps in those derivatives, and `candidates` everything that looked like an
    edge, if they were asked for. An index gives an `Edge`; a slice or a mask gives `Edges`.
    """

    diagnostics: Diagnostics | None = None
    derivative_jumps: Mapping[int, Edges] = field(default_factory=dict)
    candidates: tuple[Candidate, ...] | None = field(default=None, kw_only=True)

    def __len__(self) -> int:
        return len(self.locations)

    def __iter__(self) -> Iterator[Edge]:
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Edge: ...

    @overload
    def __getitem__(self, index: slice | Array | list[int]) -> Edges: ...

    def __getitem__(self, index: int | slice | Array | list[int]) -> Edge | Edges:
        if isinstance(index, (slice, np.ndarray, list)):
            return Edges(**self._part(index), diagnostics=self.diagnostics)
        if not -len(self) <= integer(index, "index") < len(self):
            raise IndexError(f"index {index} is outside {len(self)} edges.")
        row: dict[str, Any] = {"element": None, **{name: column[index].item() for name, column in self._columns().items()}}
        return Edge(**row)

    def __repr__(self) -> str:
        doubt = self.diagnostics if self.diagnostics and not self.diagnostics.is_conclusive else None
        lines = [f"Edges({len(self)} found{', inconclusive' if doubt else ''})", *self._lines("jump")]
        for order, edges in self.derivative_jumps.items():
            lines += edges._lines(_DERIVATIVES[order])
        if doubt and doubt.reason:
            lines.append(f"  {doubt.reason}{'' if doubt.place is None else f' at {doubt.place:.6g}'}: {doubt.advice}")
        return "\n".join(lines)

    def to_dict(self) -> dict[str, Array]:
        """The columns location, jump, width and their errors, and element for a mesh. pandas.DataFrame takes it."""
        return self._columns()

    def plot(self, series: Any = None, ax: Any = None, *, x: Any = None) -> Any:
        """Marks jumps by lines, fronts by bands, kinks by dotted lines and the place of a doubt, over the data if it is
        given as it was to `detect`. Returns matplotlib's axes."""
        ax, axes = _plots.axes(ax), NO_AXES
        if series is not None:
            is_plain = hasattr(series, "__len__") and not hasattr(series, "coef")
            data, axes = as_data(series, x, None, None, skip_missing=is_plain)
            if isinstance(data, Gapped):
                raise ValueError(f"series is a batch of shape {data.batch_shape}; index it to plot one series.")
            _plots.name_axes(data.plot(ax), axes.x_name, axes.y_name, axes.origin if axes.time == "M" else None)
        kinks = [edges.locations - axes.origin for edges in self.derivative_jumps.values()]
        places = _times.seconds(self.times if axes.origin and self.times is not None else self.locations, axes.origin)
        return _marks.draw(ax, places, self.jumps, self.widths, kinks, doubt_of(self.diagnostics, axes.origin))

    def _lines(self, name: str) -> list[str]:
        places = [f"{x:.12g}" for x in self.locations[:_SHOWN]]
        places = places if self.times is None else list(np.datetime_as_string(self.times[:_SHOWN], "auto"))
        lines = [
            f"  at {place} +- {e.location_error:.1e}: {name} {e.jump:.10g} +- {e.jump_error:.1e}"
            + (f", width {e.width:.4g} +- {e.width_error:.1e}" if e.width else "")
            for place, e in zip(places, self[:_SHOWN])
        ]
        return lines + ["  ..."] * (len(self) > _SHOWN)


@dataclass(frozen=True, eq=False, repr=False)
class EdgesBatch(_Table):
    """The edges of a batch, in flat arrays: row i, counted in C order, has those from offsets[i] to offsets[i + 1].

    Indexing gives one row's `Edges`. `diagnostics` is a record array with the first five fields of `Diagnostics`,
    and `smallest_jumps` has each row's `smallest_jump`.
    """

    offsets: Array
    batch_shape: tuple[int, ...]
    diagnostics: Array
    derivative_jumps: Mapping[int, EdgesBatch] = field(default_factory=dict)
    _verdicts: Array | None = field(default=None, kw_only=True)
    _candidates: Array | None = field(default=None, kw_only=True)
    smallest_jumps: Array | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.diagnostics, np.ndarray):
            vars(self)["diagnostics"] = self.diagnostics.view(np.recarray)

    @property
    def rows(self) -> Array:
        """The row of each edge."""
        return np.repeat(np.arange(len(self)), np.diff(self.offsets))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __iter__(self) -> Iterator[Edges]:
        return (self[row] for row in range(len(self)))

    def __getitem__(self, index: int | tuple[int, ...]) -> Edges:
        """One row, by its number or by one index for each axis of the batch."""
        row = row_of(index, self.batch_shape, len(self))
        found = self._candidates
        if found is not None:
            found = found[slice(*np.searchsorted(found["row"], [row, row + 1]))]
        return Edges(
            **self._part(slice(self.offsets[row], self.offsets[row + 1])),
            diagnostics=diagnostics_of(
                (self.diagnostics if self._verdicts is None else self._verdicts)[row],
                None if self.smallest_jumps is None else self.smallest_jumps.item(row),
            ),
            derivative_jumps={order: rows[row] for order, rows in self.derivative_jumps.items()},
            candidates=None if found is None else candidates_of(found, self.jumps.dtype.kind == "c"),
        )

    def __repr__(self) -> str:
        return f"EdgesBatch({len(self.locations)} edges in {len(self)} series)"

    def to_dict(self) -> dict[str, Array]:
        """The column row, and then those of `Edges.to_dict`."""
        return {"row": self.rows, **self._columns()}


def row_of(index: int | tuple[int, ...], batch_shape: tuple[int, ...], count: int) -> int:
    indices, lengths = (index, batch_shape) if isinstance(index, tuple) else ((index,), (count,))
    if len(indices) != len(lengths) or any(not -n <= integer(i, "index") < n for i, n in zip(indices, lengths)):
        raise IndexError(f"index {index} is outside a batch of shape {batch_shape}.")
    row = 0
    for i, n in zip(indices, lengths):
        row = row * n + i % n
    return row


def jumps_of(found: Array, is_complex: bool) -> Array:
    jumps: Array = found["jump"].astype(np.complex128 if is_complex else np.float64)
    if is_complex:
        jumps.imag = found["jump_imaginary"]
    return jumps


def columns(found: Array, is_complex: bool, on_elements: bool, axes: Axes) -> dict[str, Any]:
    """The fields of a table, from the library's fronts."""
    columns = found.view(np.float64).reshape(-1, 8).T.copy()
    locations, jumps, _, location_errors, jump_errors, widths, width_errors, _ = columns
    return {
        "locations": locations + axes.origin if axes.origin else locations,
        "times": _times.stamps(locations, axes.origin) if axes.time == "M" else None,
        "jumps": jumps_of(found, True) if is_complex else jumps,
        "location_errors": location_errors, "jump_errors": jump_errors, "widths": widths, "width_errors": width_errors,
        "elements": found["element"].astype(np.int64) if on_elements else None,
    }


def shift_places(origin: int, verdicts: Array, candidates: Array | None = None) -> None:
    if origin:
        verdicts["place"] += origin
    if origin and candidates is not None:
        candidates["location"] += origin


def doubt_of(diagnostics: Diagnostics | None, origin: int) -> tuple[str, float | None] | None:
    if diagnostics is None or diagnostics.is_conclusive:
        return None
    words = f"inconclusive: {diagnostics.reason}" if diagnostics.reason else "inconclusive"
    return words, None if diagnostics.place is None else diagnostics.place - origin


def diagnostics_of(record: Any, smallest_jump: float | None) -> Diagnostics:
    noise, residual, first, last, conclusive, *doubt = record.item()
    if conclusive or not doubt:
        return Diagnostics(noise, residual, first, last, bool(conclusive), smallest_jump=smallest_jump)
    code, place = doubt
    where = None if np.isnan(place) else place
    return Diagnostics(noise, residual, first, last, False, _DOUBTS[code], where, _text("doubt_text", code), smallest_jump)


def candidates_of(found: Array, is_complex: bool) -> tuple[Candidate, ...]:
    rows = zip(
        found["location"].tolist(), jumps_of(found, is_complex).tolist(), found["width"].tolist(), found["outcome"].tolist()
    )
    return tuple(Candidate(x, jump, width, _OUTCOMES[code], _text("outcome_text", code)) for x, jump, width, code in rows)
