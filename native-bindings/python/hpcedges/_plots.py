"""Drawing, through matplotlib, which is optional."""

from __future__ import annotations

import datetime
import importlib
from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import Array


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
    _legend(ax)
    return ax


def points(x: Array, values: Array, ax: Any) -> Any:
    """Samples are drawn as they are, since an interpolant would ring where they do not."""
    ax = axes(ax)
    ax.plot(x, values.real, ".", label="samples", markersize=3)
    if values.dtype.kind == "c":
        ax.plot(x, values.imag, ".", label="samples, imaginary part", markersize=3)
    _legend(ax)
    return ax


def name_axes(ax: Any, x_name: str | None, y_name: str | None, origin: int | None) -> Any:
    """With an `origin`, x counts seconds from it, and its ticks show dates."""
    ax.set(xlabel=x_name or ax.get_xlabel() or "x", ylabel=y_name or ax.get_ylabel())
    left, right = sorted(ax.get_xlim())
    if origin is not None and right - left > 1e-3:
        dates = importlib.import_module("matplotlib.dates")
        ends = (np.datetime64(round((origin + end) * 1e6), "us").item() for end in (left, right))
        locator = dates.AutoDateLocator(minticks=3, maxticks=8)
        days = locator.tick_values(*(end.replace(tzinfo=datetime.timezone.utc) for end in ends))
        formatter = dates.ConciseDateFormatter(locator)
        places = [dates.num2date(day).timestamp() - origin for day in days]
        shown = [(place, text) for place, text in zip(places, formatter.format_ticks(days)) if left <= place <= right]
        ax.set_xticks([place for place, _ in shown], [text for _, text in shown])
        ax.set_xlabel(f"{ax.get_xlabel()} ({formatter.get_offset()})" if formatter.get_offset() else ax.get_xlabel())
    elif origin is not None:
        ax.set_xlabel(f"{ax.get_xlabel()} (seconds from {np.datetime64(origin, 's')})")
    return ax


def _legend(ax: Any) -> None:
    """One curve needs none, and it could only cover something."""
    if len(ax.get_legend_handles_labels()[0]) > 1:
        ax.legend()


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
