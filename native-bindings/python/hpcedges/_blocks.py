"""Takes the points, cells and arrays out of meshio meshes and VTK data sets, and joins their blocks."""

from __future__ import annotations

import importlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arrays import Array

# A mesh that is thinner than this share of its size is flat; float32 coordinates are no closer.
_FLAT = 1e-6


@dataclass
class Block:
    """`cells` holds arrays with a row of nodes for each cell. A structured block has a `shape` of nodes instead, with
    the first index running fastest."""

    points: Array
    cells: list[Array]
    at_nodes: dict[str, Array]
    in_cells: dict[str, Array]
    shape: tuple[int, ...] | None = None


def blocks_of(dataset: Any) -> list[Block]:
    if not hasattr(dataset, "GetDataObjectType"):
        return [_of_meshio(dataset)]
    leaves = [leaf for leaf in _leaves(dataset) if leaf.GetNumberOfPoints()]
    if not leaves:
        raise ValueError("The data set has no points.")

    # Walls and inlets come as blocks of a lower dimension, and add nothing.
    dimensions = [leaf.GetCell(0).GetCellDimension() if leaf.GetNumberOfCells() else 0 for leaf in leaves]
    kept = [leaf for leaf, own in zip(leaves, dimensions) if own == max(dimensions)]
    return [_of_vtk(leaf, is_alone=len(kept) == 1) for leaf in kept]


def _of_meshio(mesh: Any) -> Block:
    def dimension(kind: str) -> int:
        flat = ("vertex", "line", "curve"), ("triangle", "quad", "polygon")
        return next(
            (d + 1 for d, words in enumerate(flat) if any(word in kind.lower() for word in words)), 3) - (kind == "vertex")

    top = max((dimension(block.type) for block in mesh.cells), default=0)
    kept = [i for i, block in enumerate(mesh.cells) if dimension(block.type) == top > 0]
    cells: list[Array] = []
    for block in (mesh.cells[i] for i in kept):
        is_polyhedral = block.type.startswith("polyhedron")
        rows = (np.unique(np.concatenate(faces))[None] for faces in block.data)
        cells += rows if is_polyhedral else [np.asarray(block.data)]
    in_cells = {name: np.concatenate([parts[i] for i in kept]) for name, parts in mesh.cell_data.items() if kept}
    return Block(np.asarray(mesh.points), cells, dict(mesh.point_data), in_cells)


def _leaves(dataset: Any) -> list[Any]:
    if not dataset.IsA("vtkCompositeDataSet"):
        return [dataset]
    leaves, iterator = [], dataset.NewIterator()
    iterator.InitTraversal()
    while not iterator.IsDoneWithTraversal():
        leaves.append(iterator.GetCurrentDataObject())
        iterator.GoToNextItem()
    return leaves


def _of_vtk(dataset: Any, is_alone: bool) -> Block:
    to_numpy = importlib.import_module("vtkmodules.util.numpy_support").vtk_to_numpy

    def arrays(data: Any) -> dict[str, Array]:
        found = (data.GetArray(i) for i in range(data.GetNumberOfArrays()))
        return {array.GetName(): to_numpy(array) for array in found if array is not None and array.GetName()}

    is_structured = any(dataset.IsA(kind) for kind in ("vtkImageData", "vtkRectilinearGrid", "vtkStructuredGrid"))
    shape = tuple(np.diff(np.reshape(dataset.GetExtent(), (3, 2))).ravel() + 1) if is_structured and is_alone else None
    if not dataset.IsA("vtkUnstructuredGrid"):
        # VTK's own filter lists the points and cells of any data set.
        appender = importlib.import_module("vtkmodules.vtkFiltersCore").vtkAppendFilter()
        appender.AddInputData(dataset)
        appender.Update()
        dataset = appender.GetOutput()
    cells: list[Array] = []
    if shape is None and dataset.GetNumberOfCells():
        offsets, nodes = (to_numpy(
            array) for array in (dataset.GetCells().GetOffsetsArray(), dataset.GetCells().GetConnectivityArray()))
        sizes = np.diff(offsets)
        starts = np.flatnonzero(np.diff(sizes, prepend=-1, append=-1))
        if sizes.max() > 1:
            cells = [nodes[offsets[a]:offsets[b]].reshape(b - a, sizes[a]) for a, b in zip(starts, starts[1:])]
    return Block(to_numpy(
        dataset.GetPoints().GetData()), cells, arrays(dataset.GetPointData()), arrays(dataset.GetCellData()), shape)


class Layout:
    """One mesh from all the blocks, for variables that lie at the nodes or else in the cells. `axes` are those of space
    along which it is not flat, and `level` is its middle."""

    def __init__(self, blocks: list[Block], names: list[str]) -> None:
        self._blocks = blocks

        # A solver's own values are in the cells if there are any; those at the nodes are then their averages.
        self._in_cells = all(name in block.in_cells for block in blocks for name in names)
        if not self._in_cells and not all(name in block.at_nodes for block in blocks for name in names):
            raise ValueError(f"Of the variables {', '.join(names)}, some lie at the nodes and some in the cells.")
        points = np.concatenate([block.points for block in blocks]).astype(float)
        self.level = (points.min(0) + points.max(0)) / 2
        self.axes = _thick_axes(points)
        self._order: tuple[int, ...] | None = None
        self.cells: list[Array] | None = None
        if blocks[0].shape is not None:
            self._as_grid(points, blocks[0].shape)
        else:
            self._as_cells(points, names[0])

    def values(self, name: str) -> Array:
        if not all(name in (block.in_cells if self._in_cells else block.at_nodes) for block in self._blocks):
            raise ValueError(f"The variable {name!r} does not lie where the others do.")
        parts = [(block.in_cells if self._in_cells else block.at_nodes)[name] for block in self._blocks]
        values = parts[0] if len(parts) == 1 else np.concatenate(parts)
        values = values[:, 0] if values.shape[1:] == (1,) else values
        return values if self._order is None else self._on_grid(values, self._order)

    def _on_grid(self, values: Array, lengths: tuple[int, ...]) -> Array:
        grid = values.reshape(*lengths[::-1], *values.shape[1:]).swapaxes(0, 2)
        return np.asarray(grid[self._layers])

    def _as_grid(self, points: Array, nodes: tuple[int, ...]) -> None:
        self._layers: Any = tuple(slice(None) if length > 2 else 0 for length in nodes)
        self._order = tuple(max(length - self._in_cells, 1) for length in nodes)
        places = self._on_grid(points, nodes)
        if places.ndim - 1 != len(self.axes):
            raise ValueError(
                "The data set is a surface that is not flat along x, y or z. Turn it into one of those planes.")
        for axis in range(places.ndim - 1) if self._in_cells else ():
            places = (np.delete(places, 0, axis) + np.delete(places, -1, axis)) / 2
        self.x, self.shape = [places[..., axis] for axis in self.axes], places.shape[:-1]

    def _as_cells(self, points: Array, name: str) -> None:
        firsts = np.cumsum([0] + [len(block.points) for block in self._blocks])
        cells = [own + first for block, first in zip(self._blocks, firsts) for own in block.cells]
        self.x, self.shape = list(points.T[self.axes]), self.values(name).shape[:1]
        if cells and len(self._blocks) > 1:
            # Blocks repeat the nodes between them. The two sides of a thin wall do too, but their values differ.
            keys = points if self._in_cells else np.c_[points, self.values(name)]
            _, chosen, same = np.unique(keys, axis=0, return_index=True, return_inverse=True)
            cells = [chosen[same.ravel()][own] for own in cells]
        if self._in_cells and len(points) == self.shape[0]:
            # A spare node tells values in the cells from values at the nodes.
            self.x = [np.append(axis, axis[0]) for axis in self.x]
        self.cells = cells or None


def _thick_axes(points: Array) -> list[int]:
    """The axes along which there are more than two layers of nodes."""
    sizes = np.ptp(points, axis=0)
    off = np.minimum(points - points.min(0), points.max(0) - points)
    return [int(axis) for axis in np.flatnonzero(off.max(0) > _FLAT * sizes.max())] or [0]
