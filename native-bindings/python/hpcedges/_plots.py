"""Drawing, through matplotlib, which is optional."""

from __future__ import annotations

import importlib
from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import Array

# More labels than this cannot be read.
_MOST_LABELS = 12


def axes(ax: Any) -> Any:
    if ax is not None:
        return ax
    try:
        return importlib.import_module("matplotlib.pyplot").gca()
    except ImportError:
        raise ImportError("plot() needs matplotlib: pip install 'hpcedges[plot]'.") from None


def curve(function: Callable[[Array], Array], domain: tuple[float, float], degree: int, ax: Any, label: str) -> Any:
    ax = axes(ax)
    x = np.linspace(*domain, min(max(16 * degree, 2001), 200_001))
    values = function(x)
    ax.plot(x, values.real, label=label, linewidth=1)
    if values.dtype.kind == "c":
        ax.plot(x, values.imag, label=f"{label}, imaginary part", linewidth=1)
    ax.legend()
    return ax


def points(x: Array, values: Array, ax: Any) -> Any:
    """Samples are drawn as they are, since an interpolant would ring where they do not."""
    ax = axes(ax)
    ax.plot(x, values.real, ".", label="samples", markersize=3)
    if values.dtype.kind == "c":
        ax.plot(x, values.imag, ".", label="samples, imaginary part", markersize=3)
    ax.legend()
    return ax


def data(series: Any, ax: Any) -> Any:
    """Anything that `detect` takes."""
    return importlib.import_module("._inputs", __package__).as_data(series, None, None, None).plot(ax)


def edges(locations: Array, jumps: Array, widths: Array, kinks: list[Array], ax: Any) -> Any:
    for location in np.unique(np.concatenate([[], *kinks])):
        ax.axvline(location, color="darkorange", linestyle=":", linewidth=1)
    for location, jump, width in zip(locations, jumps, widths):
        if width > 0:
            ax.axvspan(location - width / 2, location + width / 2, color="crimson", alpha=0.15, linewidth=0)
        ax.axvline(location, color="crimson", linestyle="--", linewidth=1)

        # To the right of a rise there is room below, and to the right of a fall above.
        height, side = (0.02, "bottom") if jump.real > 0 else (0.98, "top")
        ax.annotate(
            f"{jump:+.4g}", (location + width / 2, height), xycoords=("data", "axes fraction"),
            xytext=(3, 0), textcoords="offset points", rotation=90, ha="left", va=side, color="crimson",
        )
    return ax


def overlay(curves: list[Array], image: Any, ax: Any) -> Any:
    ax = axes(ax)
    if image is not None:
        ax.imshow(np.abs(image) if np.iscomplexobj(image) else image, cmap="gray")
    elif not ax.yaxis_inverted():
        ax.invert_yaxis()
    for points in curves:
        ax.plot(points[:, 1], points[:, 0], color="orangered", linewidth=0.8)
    ax.set_aspect("equal")
    return ax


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
        ax.figure.colorbar(drawn, ax=ax, label="normal Mach number")
    ax.autoscale_view()
    ax.set(aspect="equal", xlabel="x", ylabel="y")
    return ax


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
        ax.figure.colorbar(shocks, ax=ax, label="normal Mach number")
    if len(found):
        ax.auto_scale_xyz(*found.points.T)
    ax.set(xlabel="x", ylabel="y", zlabel="z")
    return ax
