"""Marks edges in a plot. Labels stand in a strip above the data, the largest first, where there is room."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._arrays import Array

_MOST_LABELS, _MOST_MARKS, _ROWS = 12, 1000, 2

# In points: the size of the font, its widest digit, and the height of a row of labels.
_FONT, _LETTER, _ROW = 9, 6, 13


def draw(
    ax: Any, locations: Array, jumps: Array, widths: Array, kinks: list[Array], doubt: tuple[str, float | None] | None
) -> Any:
    labels: list[tuple[float | None, str, str]] = []
    lines = [ax.axvline(x, color="darkorange", linestyle=":", linewidth=1) for x in np.unique(np.concatenate([[], *kinks]))]
    if doubt is not None:
        labels.append((doubt[1], doubt[0], "purple"))
        lines += [] if doubt[1] is None else [ax.axvline(doubt[1], color="purple", alpha=0.25, linewidth=5)]
    largest = np.argsort(-abs(jumps), kind="stable")[:_MOST_MARKS]
    lines += [ax.axvline(x, color="crimson", linestyle="--", linewidth=1) for x in locations[np.sort(largest)]]
    labels += [(locations[i], _text(jumps[i]), "crimson") for i in largest[:_MOST_LABELS]]
    top = _place(ax, labels)
    for line in lines:
        line.set_ydata([0, top])
    for x, width in zip(locations[largest], widths[largest]):
        if width > 0:
            ax.axvspan(x - width / 2, x + width / 2, ymax=top, color="crimson", alpha=0.15, linewidth=0)
    return ax


def _text(jump: Any) -> str:
    return f"{jump:+.3g}" if np.iscomplexobj(jump) else f"{float(f'{jump:.3g}'):+g}"


def _place(ax: Any, labels: list[tuple[float | None, str, str]]) -> float:
    """Makes room, and puts each label into the lowest row that has some. Returns the share of the height below them."""
    width, height = ax.bbox.size * 72 / ax.figure.dpi
    left, right = ax.get_xlim()
    placed: list[tuple[int, float, float, str, str]] = []
    for x, text, colour in labels:
        reach = (len(text) + 1) * _LETTER / width / 2
        middle = min(max(0.5 if x is None else (x - left) / (right - left), reach), 1 - reach)
        taken = {row for row, other, others, *_ in placed if abs(other - middle) < others + reach}
        placed += [(row, middle, reach, text, colour) for row in range(_ROWS) if row not in taken][:1]
    top = max(1 - len({each[0] for each in placed}) * _ROW / height, 0.5)
    low, high = ax.get_ylim()
    if placed and ax.get_yscale() == "linear":
        ax.set_ylim(low, low + (high - low) / top)
    for row, middle, _, text, colour in placed:
        ax.text(
            middle, top + row * _ROW / height, text, transform=ax.transAxes, ha="center", va="bottom", color=colour,
            fontsize=_FONT)
    return float(top)
