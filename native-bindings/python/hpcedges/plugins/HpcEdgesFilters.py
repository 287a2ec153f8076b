"""ParaView filters for the shocks and the fronts of a flow. Load this file under Tools, Manage Plugins."""

from __future__ import annotations

import importlib
import importlib.util
import sys
from pathlib import Path
from typing import Any

from paraview.util.vtkAlgorithm import VTKPythonAlgorithmBase, smdomain, smproperty, smproxy

_USUAL = "(by its usual name)"


def _surfaces() -> Any:
    """ParaView may have a Python of its own. The package is taken from beside this file, and NumPy stays ParaView's."""
    spec = importlib.util.spec_from_file_location("hpcedges", Path(__file__).resolve().parents[1] / "__init__.py")
    if "hpcedges" not in sys.modules and spec is not None and spec.loader is not None:
        sys.modules["hpcedges"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["hpcedges"])
    return importlib.import_module("hpcedges._surfaces")


def _array(name: str, words: str) -> Any:
    return smproperty.xml(f"""
        <StringVectorProperty name="{name}" command="Set{name}" number_of_elements="1" default_values="{_USUAL}">
          <ArrayListDomain name="array_list" none_string="{_USUAL}">
            <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
          </ArrayListDomain>
          <Hints><NoDefault/></Hints>
          <Documentation>{words}</Documentation>
        </StringVectorProperty>""")


class _Filter(VTKPythonAlgorithmBase):
    def __init__(self) -> None:
        super().__init__(nInputPorts=1, inputType="vtkDataObject", nOutputPorts=1, outputType="vtkPolyData")
        self._names: dict[str, str | None] = {}
        self._settings: dict[str, float | None] = {}

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        output = self.GetOutputData(outputs, 0)
        output.Initialize()
        try:
            output.ShallowCopy(self._detect(self.GetInputData(inputs, 0, 0)))
        except (ValueError, TypeError) as error:
            importlib.import_module("vtkmodules.vtkCommonCore").vtkOutputWindow.GetInstance().DisplayErrorText(
                f"HpcEdges: {error}\n")
            return 0
        return 1

    def _detect(self, dataset: Any) -> Any:
        raise NotImplementedError

    def _name(self, role: str, name: str | None) -> None:
        self._names[role] = None if name in (_USUAL, "") else name
        self.Modified()

    def _set(self, key: str, value: float) -> None:
        """A limit of 0 stands for its default."""
        self._settings[key] = value or None
        self.Modified()


@smproxy.filter(name="DetectShocks", label="Detect Shocks")
@smproperty.input(name="Input")
@smdomain.datatype(dataTypes=["vtkDataSet"], composite_data_supported=True)
class DetectShocks(_Filter):
    """Finds the shocks and contacts of an ideal gas, as curves or surfaces with their Mach numbers and states."""

    def __init__(self) -> None:
        super().__init__()

    @_array("Density", "The density.")
    def SetDensity(self, name: str) -> None:
        self._name("density", name)

    @_array("Velocity", "The velocity, as one vector.")
    def SetVelocity(self, name: str) -> None:
        self._name("velocity", name)

    @_array("Pressure", "The pressure.")
    def SetPressure(self, name: str) -> None:
        self._name("pressure", name)

    @_array("Momentum", "The momentum, in place of the velocity.")
    def SetMomentum(self, name: str) -> None:
        self._name("momentum", name)

    @_array("Energy", "The total energy in a unit of volume, in place of the pressure.")
    def SetEnergy(self, name: str) -> None:
        self._name("energy", name)

    @smproperty.doublevector(name="Gamma", default_values=1.4)
    def SetGamma(self, value: float) -> None:
        self._set("gamma", value)

    @smproperty.doublevector(name="MinMach", default_values=0)
    def SetMinMach(self, value: float) -> None:
        self._set("min_mach", value)

    @smproperty.doublevector(name="MinJump", default_values=0)
    def SetMinJump(self, value: float) -> None:
        self._set("min_jump", value)

    @smproperty.doublevector(name="MaxWidth", default_values=0)
    def SetMaxWidth(self, value: float) -> None:
        self._set("max_width", value)

    def _detect(self, dataset: Any) -> Any:
        names = {role: name for role, name in self._names.items() if name is not None}
        return _surfaces().shocks(dataset, names, **self._settings)


@smproxy.filter(name="DetectFronts", label="Detect Fronts")
@smproperty.input(name="Input")
@smdomain.datatype(dataTypes=["vtkDataSet"], composite_data_supported=True)
class DetectFronts(_Filter):
    """Finds the fronts of one variable, as curves or surfaces with their jumps and widths."""

    def __init__(self) -> None:
        super().__init__()

    @_array("Variable", "The variable: by default the only one, or the density.")
    def SetVariable(self, name: str) -> None:
        self._name("variable", name)

    @smproperty.doublevector(name="MinJump", default_values=0)
    def SetMinJump(self, value: float) -> None:
        self._set("min_jump", value)

    @smproperty.doublevector(name="MaxWidth", default_values=0)
    def SetMaxWidth(self, value: float) -> None:
        self._set("max_width", value)

    def _detect(self, dataset: Any) -> Any:
        return _surfaces().fronts(dataset, self._names.get("variable"), **self._settings)
