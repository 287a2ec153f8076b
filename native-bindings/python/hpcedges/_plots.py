"""Drawing, through matplotlib, which is optional."""

from __future__ import annotations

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
    ax.legend()
    return ax


def edges(locations: Array, jumps: Array, ax: Any) -> Any:
    for location, jump in zip(locations, jumps):
        ax.axvline(location, color="crimson", linestyle="--", linewidth=1)
        ax.annotate(f" {jump:+.4g}", (location, 0.02), xycoords=("data", "axes fraction"), color="crimson")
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
