"""The tool on flows that NumPy, h5py and netCDF4 wrote."""

import io

import euler
import numpy as np
import pytest
from command import answer, needs_tool, refusal, run
from numpy.testing import assert_allclose
from scipy.spatial import Delaunay

import hpcedges

pytestmark = needs_tool
X, Y = np.meshgrid(np.arange(40) / 10, np.arange(30) / 10, indexing="ij")
RHO, (U, V), P = euler.shock(0.8 * X + 0.6 * Y - 2.43, [0.8, 0.6], 2, 0.2)
GAS = {"density": RHO, "velocity_x": U, "velocity_y": V, "pressure": P}


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_shock(arguments, note=""):
    found, notes = answer(f"detect-shocks {arguments}")
    (piece,), points = found["pieces"], found["points"]
    assert piece["kind"] == "shock" and piece["points"] == len(points) >= 20 and note in notes
    assert_allclose([0.8 * point["x"] + 0.6 * point["y"] for point in points], 2.43, atol=0.03)
    assert_allclose([piece["mach"], piece["speed"]], 2, rtol=0.01)


def test_the_table_the_csv_the_surface_and_the_picture():
    np.savez("a.npz", x=X[:, 0], y=Y[0], **GAS)
    expected = hpcedges.detect_shocks(RHO, [U, V], P, (X[:, 0], Y[0]))
    expected.save("python.vtp")
    assert len(run("detect-shocks a.npz -o a.vtp --plot a.png").stdout.splitlines()) == 2
    table = pytest.importorskip("pandas").read_csv(io.StringIO(run("detect-shocks a.npz --format csv").stdout))
    assert list(table) == list(expected.to_dict())
    assert_allclose(table[["x", "y", "mach"]], np.c_[expected.points, expected.mach])
    assert len(pytest.importorskip("matplotlib.image").imread("a.png")) > 400
    with open("a.vtp", "rb") as ours, open("python.vtp", "rb") as theirs:
        assert ours.read(300) == theirs.read(300)


def test_conserved_variables_in_groups_with_faces_for_coordinates():
    with pytest.importorskip("h5py").File("a.h5", "w") as file:
        file["grid/x"], file["grid/y"] = np.arange(41) / 10 - 0.05, np.arange(31) / 10 - 0.05
        for group in ("early", "late"):
            file[f"{group}/dens"], file[f"{group}/mom"] = RHO.T, [(RHO * U).T, (RHO * V).T]
            file[f"{group}/ener"] = (P / 0.4 + RHO * (U**2 + V**2) / 2).T
    assert "late/dens" in refusal("detect-shocks a.h5")
    assert_shock("a.h5 --density late/dens", note="order yx")


def test_netcdf_dimensions_give_the_order_and_the_time():
    with pytest.importorskip("netCDF4").Dataset("a.nc", "w") as file:
        for name, places in (("time", [0, 1]), ("y", Y[0]), ("x", X[:30, 0] + 0.0)):
            file.createDimension(name, len(places))
            file.createVariable(name, "f8", name)[:] = places
        for name, values in zip("ABCF", GAS.values()):
            file.createVariable(name, "f4", ("time", "y", "x"))[:] = [1 + 0 * values[:30].T, values[:30].T]
    assert "--density" in refusal("detect-shocks a.nc")
    assert_shock("a.nc --density A --velocity B,C --pressure F", note="the last was used")
    assert not answer("detect-fronts a.nc --dataset F --snapshot 0")[0]["points"]


def test_cells_points_and_curved_grids():
    points = np.c_[X.ravel(), Y.ravel()]
    flat = {name: values.ravel() for name, values in GAS.items()}
    np.savez("cells.npz", points=points, cells=Delaunay(points).simplices + 1, **flat)
    np.savez("points.npz", x=points[:, 0], y=points[:, 1], **flat)
    np.savez("curved.npz", x=X, y=np.asfortranarray(Y), gamma=1.4, **GAS)
    assert_shock("cells.npz --plot a.png", note="from 1")
    assert_shock("points.npz")
    assert_shock("curved.npz")


def test_what_is_wrong_is_named():
    np.savez("a.npz", **{**GAS, "pressure": P - 2})
    np.savez("b.npz", **{**GAS, "pressure": P.T})
    with open("a.vtu", "w") as file:
        file.write('<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid">')
    assert "pressure[" in refusal("detect-shocks a.npz") and "pressure (30 x 40)" in refusal("detect-shocks b.npz")
    assert "ParaView" in refusal("detect-shocks a.vtu")
