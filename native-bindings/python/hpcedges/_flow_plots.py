"""Draws the fronts of a flow."""

from __future__ import annotations

import importlib
from typing import Any

import numpy as np

from ._arrays import Array
from ._plots import axes

# More entries than this in a legend cannot be read.
_MOST_LABELS = 12

# A narrower range of Mach numbers than this share would colour the errors.
_LEAST_RANGE = 0.04


def fronts(found: Any, field: Any, x: Any, ax: Any) -> Any:
    dimensions = found.points.shape[1]
    if dimensions == 3:
        return _surfaces(found, ax or importlib.import_module("matplotlib.pyplot").figure().add_subplot(projection="3d"))
    ax = axes(ax)
    if field is not None:
        _backdrop(field, x, dimensions, ax)
    if dimensions == 1:
        for place, kind, mach in zip(found.points[:, 0], found.kinds, found.mach):
            label = f"Mach {mach:.3f}" if kind == "shock" else kind
            ax.axvline(
                place, color="C3" if kind == "shock" else "C0", linestyle="--" if kind == "contact" else "-", label=label)
        if 0 < len(found) <= _MOST_LABELS:
            ax.legend()
        return ax
    lines = importlib.import_module("matplotlib.collections").LineCollection
    is_shock = found.kinds[found.connections[:, 0]] == "shock"
    ax.add_collection(lines(found.points[found.connections[~is_shock]], colors="deepskyblue", linewidths=1.2))
    if is_shock.any():
        shocks = found.connections[is_shock]
        drawn = ax.add_collection(
            lines(found.points[shocks], array=found.mach[shocks].mean(1), cmap="autumn", linewidths=2))
        _colour_bar(drawn, found.mach, cax=ax.inset_axes([1.03, 0, 0.035, 1]))
    ax.autoscale_view()
    ax.set(aspect="equal", xlabel="x", ylabel="y")
    return ax


def _colour_bar(drawn: Any, mach: Array, **where: Any) -> None:
    least, most = np.nanmin(mach), np.nanmax(mach)
    more = max(_LEAST_RANGE * most - (most - least), 0) / 2
    drawn.set_clim(least - more, most + more)
    drawn.figure.colorbar(drawn, label="normal Mach number", **where)


def _backdrop(field: Any, x: Any, dimensions: int, ax: Any) -> None:
    values = np.asarray(field)
    places = [np.arange(length) for length in values.shape] if x is None else [x] if np.ndim(x[0]) == 0 else list(x)
    if dimensions == 1:
        ax.plot(np.ravel(places[0]), values.ravel(), ".", color="0.4", markersize=3)
    elif values.ndim == 2:
        grid = places if np.shape(places[0]) == values.shape else np.meshgrid(*map(np.ravel, places), indexing="ij")
        ax.pcolormesh(*grid, values, cmap="gray", shading="gouraud", rasterized=True)
    else:
        ax.tripcolor(*map(np.ravel, places), values.ravel(), cmap="gray", shading="gouraud", rasterized=True)


def _surfaces(found: Any, ax: Any) -> Any:
    polygons = importlib.import_module("mpl_toolkits.mplot3d.art3d").Poly3DCollection
    is_shock = found.kinds[found.connections[:, 0]] == "shock"
    if not is_shock.all():
        ax.add_collection3d(polygons(found.points[found.connections[~is_shock]], facecolors="deepskyblue", alpha=0.5))
    if is_shock.any():
        shocks = polygons(found.points[found.connections[is_shock]], cmap="autumn", alpha=0.6)
        shocks.set_array(found.mach[found.connections[is_shock]].mean(1))
        ax.add_collection3d(shocks)
        _colour_bar(shocks, found.mach, ax=ax, shrink=0.7, pad=0.1)
    if len(found):
        ax.auto_scale_xyz(*found.points.T)
    ax.set(xlabel="x", ylabel="y", zlabel="z")
    return ax
