"""One shock on every kind of mesh, and from the objects of meshio, VTK and ParaView."""

import inspect

import euler
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial import Delaunay

import hpcedges

NORMAL = np.array([0.8, 0.48, 0.36])
LOBATTO = np.array([-1, -5**-0.5, 5**-0.5, 1])


def gas(*x, normal=NORMAL):
    unit = normal[:len(x)] / np.linalg.norm(normal[:len(x)])
    return euler.shock(sum((own - 12) * part for own, part in zip(x, unit)) - 0.3, unit, 2, 2.5)


def assert_shock(found, least=20):
    unit = NORMAL[:found.points.shape[1]] / np.linalg.norm(NORMAL[:found.points.shape[1]])
    assert len(found) >= least and set(found.kinds) == {"shock"} and len(found.connections) >= 0.8 * least
    assert np.median(abs((found.points - 12) @ unit - 0.3)) < 0.15
    assert_allclose(np.median(found.mach), 2, rtol=0.004)


def jittered(dimensions):
    points = np.indices([25] * dimensions).reshape(dimensions, -1).T.astype(float)
    points += np.random.default_rng(1).uniform(-0.25, 0.25, points.shape) * (points % 24 > 0)
    cells = Delaunay(points).simplices
    return points, cells[abs(np.linalg.det(points[cells[:, 1:]] - points[cells[:, :1]])) > 1e-9]


@pytest.mark.parametrize("dimensions", [2, 3])
def test_every_mesh_gives_one_mach_number(dimensions):
    points, cells = jittered(dimensions)
    corners = 3 * np.indices([8] * dimensions).reshape(dimensions, -1, *[1] * dimensions)
    nodes = list(corners + 1.5 * (1 + np.array(np.meshgrid(*[LOBATTO] * dimensions, indexing="ij")))[:, None])
    for found in (
        hpcedges.detect_shocks(*gas(*np.indices([25] * dimensions))),
        hpcedges.detect_shocks(*gas(*points.T), x=list(points.T), cells=cells),
        hpcedges.detect_shocks(*gas(*points[cells].mean(1).T), x=list(points.T), cells=cells),
        hpcedges.detect_shocks(*gas(*points.T), x=list(points.T)),
        hpcedges.detect_shocks(*gas(*nodes), x=nodes, grid="legendre-lobatto"),
    ):
        assert_shock(found, 18 ** (dimensions - 1))
        assert 0 < found.mask().sum() <= len(found)


def quads(rows, columns):
    n = np.arange(rows * columns).reshape(rows, columns)
    return np.stack([n[:-1, :-1], n[1:, :-1], n[1:, 1:], n[:-1, 1:]], -1).reshape(-1, 4)


def test_no_front_lies_across_a_thin_wall():
    x, y = np.indices((20, 20)).reshape(2, -1)
    cells, field = np.vstack([quads(20, 20), quads(20, 20) + 400]), np.repeat([1.0, 3.0], 400)
    assert not len(hpcedges.detect_fronts(field, (np.append(x, x + 19.05), np.append(y, y)), cells=cells))
    assert len(hpcedges.detect_fronts(field, (np.append(x, x + 20), np.append(y, y)))) >= 18


def test_elements_that_repeat_their_nodes_are_not_walled_in():
    x, y = (3 * np.indices((8, 8)).reshape(2, -1, 1) + np.indices((4, 4)).reshape(2, 1, -1)).reshape(2, -1)
    assert_shock(hpcedges.detect_shocks(*gas(x, y), x=(x, y), cells=[quads(4, 4) + 16 * e for e in range(64)]))


def test_the_flat_cells_of_a_boundary_layer_make_no_shock():
    x, y = np.repeat(np.linspace(0.1, 1, 40), 45), np.tile(1e-5 * (1.25 ** np.arange(45) - 1), 40)
    speed = 3 * np.tanh(y / (0.003 * np.sqrt(x)))
    found = hpcedges.detect_shocks(1.4 / (2.8 - 0.2 * speed**2), [speed, 0 * x], 1 + 0 * x, (x, y), cells=quads(40, 45))
    assert "shock" not in found.kinds


def test_bad_cells_are_named_and_collapsed_ones_and_repeated_points_are_handled():
    points, cells = jittered(2)
    with pytest.raises(ValueError, match="625"):
        hpcedges.detect_shocks(*gas(*points.T), x=list(points.T), cells=cells + 1)
    assert_shock(hpcedges.detect_shocks(*gas(*points.T), x=list(points.T), cells=[cells[:, [0, 1, 2, 2]], [[7, 7, 7]]]))
    twice = np.vstack([points, points[::3]])
    assert_shock(hpcedges.detect_shocks(*gas(*twice.T), x=list(twice.T)))


def test_a_flat_meshio_mesh_with_conserved_variables_and_boundary_lines():
    (points, cells), meshio = jittered(2), pytest.importorskip("meshio")
    density, (u, v), pressure = gas(*points.T)
    energy = pressure / 0.4 + density * (u**2 + v**2) / 2
    data = {"Density": density, "Momentum": (density * [u, 0 * u, v]).T, "Energy": energy}
    mesh = meshio.Mesh(np.insert(points, 1, 5, axis=1), [("line", cells[:9, :2]), ("triangle", cells)], point_data=data)
    assert_shock(hpcedges.detect_shocks(mesh))
    mesh.point_data["R"] = mesh.point_data.pop("Density")
    with pytest.raises(ValueError, match="Energy, Momentum, R"):
        hpcedges.detect_shocks(mesh)
    assert_shock(hpcedges.detect_shocks(mesh, names={"density": "R"}))


def image(extent, in_cells, names=("rho", "U", "p"), axes=(0, 1)):
    """VTK image data with the shock in the plane of two axes, or in space."""
    dataset = pytest.importorskip("vtkmodules.vtkCommonDataModel").vtkImageData()
    to_vtk = pytest.importorskip("vtkmodules.util.numpy_support").numpy_to_vtk
    dataset.SetExtent(*extent)
    lines = [np.arange(a, max(b + 1 - in_cells, a + 1)) + in_cells / 2 for a, b in np.reshape(extent, (3, 2))]
    places = [each.ravel("F") for each in np.meshgrid(*lines, indexing="ij")]
    density, parts, pressure = gas(*(places[axis] for axis in axes))
    velocity = np.zeros((len(density), 3))
    velocity[:, axes] = np.transpose(parts)
    for name, values in zip(names, (density, velocity, pressure)):
        array = to_vtk(values, deep=True)
        array.SetName(name)
        (dataset.GetCellData() if in_cells else dataset.GetPointData()).AddArray(array)
    return dataset


@pytest.mark.parametrize("in_cells", [0, 1])
def test_vtk_grids_slabs_and_blocks(in_cells):
    assert_shock(hpcedges.detect_shocks(image((0, 24, 0, 24, 0, 0), in_cells)))
    assert_shock(hpcedges.detect_shocks(image((0, 24, 0, 24, 0, 24), in_cells, axes=(0, 1, 2))), 400)
    blocks = pytest.importorskip("vtkmodules.vtkCommonDataModel").vtkMultiBlockDataSet()
    blocks.SetBlock(0, image((0, 12, 0, 24, 3, 4), in_cells))
    blocks.SetBlock(2, image((12, 24, 0, 24, 3, 4), in_cells))
    found = hpcedges.detect_shocks(blocks)
    assert_shock(found)
    assert found.points.shape[1] == 2 and len(set(found.labels)) == 1


@pytest.fixture
def paraview(monkeypatch):
    simple = pytest.importorskip("paraview.simple")
    monkeypatch.setattr(inspect, "getargspec", inspect.getfullargspec, raising=False)
    if not hasattr(simple, "DetectShocks"):
        simple.LoadPlugin(hpcedges.paraview_plugin(), ns=vars(simple))
    return simple


def test_the_paraview_filters_give_surfaces_with_their_fields(paraview, tmp_path):
    to_numpy = pytest.importorskip("vtkmodules.util.numpy_support").vtk_to_numpy
    writer = pytest.importorskip("vtkmodules.vtkIOXML").vtkXMLImageDataWriter()

    def source(dataset):
        writer.SetFileName(str(tmp_path / f"{len(list(tmp_path.iterdir()))}.vti"))
        writer.SetInputData(dataset)
        writer.Write()
        return paraview.OpenDataFile(writer.GetFileName())

    def field(surface, name):
        return to_numpy(surface.GetPointData().GetArray(name))

    solid = paraview.Tetrahedralize(source(image((0, 24, 0, 24, 0, 24), 0, axes=(0, 1, 2))))
    surface = paraview.servermanager.Fetch(paraview.DetectShocks(Input=solid))
    assert surface.GetNumberOfPolys() > 700
    assert_allclose(np.median(field(surface, "mach")), 2, rtol=0.004)

    flat = source(image((5, 5, 0, 24, 0, 24), 1, names=("A", "B", "C"), axes=(1, 2)))
    curve = paraview.servermanager.Fetch(paraview.DetectShocks(Input=flat, Density="A", Velocity="B", Pressure="C"))
    assert curve.GetNumberOfLines() > 20 and curve.GetBounds()[:2] == (5, 5)
    assert_allclose(np.median(field(curve, "normal"), axis=0), np.array([0, 0.8, 0.48]) / np.hypot(0.8, 0.48), atol=0.01)
    front = paraview.servermanager.Fetch(paraview.DetectFronts(Input=paraview.GroupDatasets(Input=[flat]), Variable="C"))
    assert_allclose(np.median(field(front, "jump")), -3.5, rtol=0.01)
