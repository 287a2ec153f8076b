"""The fronts of a VTK data set as VTK poly data, for the ParaView filters."""

from __future__ import annotations

import importlib
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from . import _datasets
from ._flows import FlowPlan
from ._fronts import Fronts


def paraview_plugin() -> str:
    """The path of the file that adds the filters Detect Shocks and Detect Fronts to ParaView.

    >>> paraview_plugin().endswith("HpcEdgesFilters.py")
    True
    """
    return str(Path(__file__).resolve().parent / "plugins" / "HpcEdgesFilters.py")


def shocks(dataset: Any, names: dict[str, str], **settings: Any) -> Any:
    source = _datasets.Meshed(dataset)
    gas, conserved = source.gas(names)
    plan = FlowPlan(gas[0].shape, source.x, cells=source.cells)
    return _poly_data(plan.detect_shocks(*gas, conserved=conserved, **settings), source)


def fronts(dataset: Any, name: str | None, **settings: Any) -> Any:
    source = _datasets.Meshed(dataset)
    field = source.single(name)
    return _poly_data(FlowPlan(field.shape, source.x, cells=source.cells).detect_fronts(field, **settings), source)


def _poly_data(found: Fronts, source: _datasets.Meshed) -> Any:
    """The fronts of a flat mesh go back into its own plane."""
    reader = importlib.import_module("vtkmodules.vtkIOXML").vtkXMLPolyDataReader()
    with tempfile.TemporaryDirectory() as folder:
        found.save(Path(folder, "fronts.vtp"))
        reader.SetFileName(str(Path(folder, "fronts.vtp")))
        reader.Update()
    surface, axes = reader.GetOutput(), source.layout.axes
    if not len(found):
        return surface
    to_numpy = importlib.import_module("vtkmodules.util.numpy_support").vtk_to_numpy
    fields = [surface.GetPointData().GetArray(i) for i in range(surface.GetPointData().GetNumberOfArrays())]
    vectors = [(field, np.zeros(3)) for field in fields if field.GetNumberOfComponents() == 3]
    for array, rest in [(surface.GetPoints().GetData(), source.layout.level), *vectors]:
        values = to_numpy(array)
        parts = values[:, :len(axes)].copy()
        values[:] = rest
        values[:, axes] = parts
        array.Modified()
    return surface
