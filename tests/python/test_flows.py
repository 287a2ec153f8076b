"""Shocks and contacts on grids, against the jump conditions."""

import multiprocessing
import pickle

import euler
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import hpcedges

X, Y = np.mgrid[:64, :48].astype(float)
NORMAL = np.array([0.8, 0.6])
DISTANCE = 0.8 * X + 0.6 * Y - 40.3
PLANE = euler.shock(DISTANCE, NORMAL, 2, 2)
RADIUS = np.hypot(X - 30.2, Y - 23.7)
RING = euler.shock(RADIUS - 15, [(X - 30.2) / RADIUS, (Y - 23.7) / RADIUS], 1.6, 2)


def ordered(points):
    return points[np.lexsort(points.round(6).T)]


def assert_plane(found, mach=2, count=45):
    assert len(found) >= count and set(found.kinds) == {"shock"}
    assert_allclose(found.points @ NORMAL, 40.3, atol=0.1)
    assert_allclose(found.mach, mach, rtol=0.005)


def assert_covered(errors, deviations):
    assert np.mean(abs(errors) < 3 * deviations) >= 0.95


@pytest.mark.parametrize("order", [1, 2])
def test_an_oblique_shock_and_its_reflection(order):
    x, (density, *velocity, pressure) = euler.oblique(order)
    found, angle = hpcedges.detect_shocks(density, velocity, pressure, x), np.radians(29)
    along, is_shock = found.points[:, 0], found.kinds == "shock"
    incident, reflected = is_shock & (along > 0.2) & (along < 1.3), is_shock & (along > 2.4) & (along < 3.2)
    off = (found.points[incident] - [0, 1]) @ [np.sin(angle), np.cos(angle)]
    assert incident.sum() >= 50 and reflected.sum() >= 35 and abs(off).max() < 0.02 / order
    assert_covered(off, found.place_errors[incident])
    for part, mach in ((incident, 2.9 * np.sin(angle)), (reflected, euler.reflected_mach(2.9, angle))):
        assert_allclose(np.median(found.mach[part]), mach, rtol=0.01)
        assert_covered(found.mach[part] - mach, found.mach_errors[part])
        assert np.median(found.mach_errors[part]) < 0.05 and np.median(abs(found.speeds[part])) < 0.1


def test_a_mach_reflection_has_a_stem_a_reflected_shock_and_a_slip_line():
    x, (density, *velocity, pressure) = euler.mach_reflection()
    found = hpcedges.detect_shocks(density, velocity, pressure, x)
    is_shock, meets_still_gas, height = found.kinds == "shock", found.ahead["pressure"] < 1.1, found.points[:, 1]
    incident, stem = is_shock & meets_still_gas & (height > 0.35), is_shock & meets_still_gas & (height < 0.08)
    off = (found.points[incident] - [0.2, 0]) @ [np.cos(np.pi / 6), -0.5] - 3 * 0.35
    assert incident.sum() >= 40 and stem.sum() >= 4 and (is_shock & ~meets_still_gas).sum() >= 50
    assert_covered(off, found.place_errors[incident])
    assert_covered(found.mach[incident] - 3, found.mach_errors[incident])

    # The flow is self-similar, so the foot of the stem has come its whole way at one speed.
    assert_allclose(np.median(found.mach[stem]), np.median(found.points[stem, 0] - 0.2) / 0.35, rtol=0.03)
    slip = (found.kinds == "contact") & (height < 0.25) & (found.points[:, 0] > 1.2)
    assert slip.sum() >= 5


def test_units_a_wind_and_the_order_of_the_axes_change_nothing():
    (density, (u, v), pressure), expected = RING, hpcedges.detect_shocks(*RING)
    scaled = hpcedges.detect_shocks(
        1e-24 * density, [1e7 * (u + 30), 1e7 * (v - 4)], 1e-10 * pressure, (1e18 * X[:, 0], 1e18 * Y[0]))
    turned = hpcedges.detect_shocks(density.T, [v.T, u.T], pressure.T)
    assert len(expected) > 80 and len(set(expected.labels)) == 1 and len(expected.connections) == len(expected)
    assert_allclose(np.c_[scaled.points / 1e18, scaled.mach], np.c_[expected.points, expected.mach], rtol=1e-7)
    assert_allclose(ordered(turned.points[:, ::-1]), ordered(expected.points), atol=1e-6)


def test_floats_strides_conserved_variables_and_threads():
    density, (u, v), pressure = PLANE
    packed = np.stack([density, density * u, density * v, pressure / 0.4 + density * (u**2 + v**2) / 2], -1).astype("f4")
    backwards = np.asfortranarray(packed[::-1])[::-1]
    for state in (packed, backwards):
        assert_plane(hpcedges.detect_shocks(state[..., 0], state[..., 1:3], state[..., 3], conserved=True))
    x, y = np.ogrid[:700, :900]
    field = np.tanh(np.hypot(x - 350, y - 400) % 90 - 40)
    one, several = (hpcedges.detect_fronts(field, threads=threads) for threads in (1, 3))
    assert len(one) > 5000 and pickle.dumps(one.to_dict()) == pickle.dumps(several.to_dict())
    assert_array_equal(one.connections, several.connections)


def test_gamma_as_a_number_or_a_field():
    gas = euler.shock(DISTANCE, NORMAL, 2, 2, gamma=5 / 3)
    assert_plane(hpcedges.detect_shocks(*gas, gamma=5 / 3))
    assert_plane(hpcedges.detect_shocks(*gas, gamma=np.where(DISTANCE > 15, 1.1, 5 / 3)))


def test_a_solid_body_is_no_front():
    body = np.hypot(X - 50, Y - 30) < 7
    assert_plane(hpcedges.detect_shocks(np.where(body, np.nan, PLANE[0]), *PLANE[1:]))
    assert_plane(hpcedges.detect_shocks(np.ma.array(np.where(body, -1, PLANE[0]), mask=body), *PLANE[1:]))


def test_a_front_across_a_periodic_seam_is_one_piece():
    whole = hpcedges.detect_shocks(*RING)
    density, *velocity, pressure = (np.roll(each, (30, 20), (0, 1)) for each in (RING[0], *RING[1], RING[2]))
    found = hpcedges.detect_shocks(density, velocity, pressure, periodic=True)
    assert len(set(found.labels)) == 1
    assert_allclose(ordered((found.points - [30, 20]) % [64, 48]), ordered(whole.points), atol=1e-3)


def test_ranks_with_ghost_layers_share_the_points_out():
    def rank(rows, ghosts):
        density, *velocity, pressure = (each[rows] for each in (RING[0], *RING[1], RING[2]))
        return hpcedges.detect_shocks(density, velocity, pressure, (X[rows, 0], Y[0]), ghosts=[ghosts, 0]).points

    parts = np.vstack([rank(slice(0, 38), (0, 12)), rank(slice(14, 64), (12, 0))])
    assert_allclose(ordered(parts), ordered(hpcedges.detect_shocks(*RING).points), atol=1e-3)


def test_a_slip_line_in_level_density_is_a_contact_and_a_fan_is_nothing():
    level, shear = np.ones(X.shape), np.tanh(DISTANCE)
    found = hpcedges.detect_shocks(level, [0.6 * shear + 0.8, -0.8 * shear + 0.6], level)
    assert len(found) >= 45 and set(found.kinds) == {"contact"}
    assert_allclose(abs(found.speeds), 1, atol=0.02)
    sound = np.clip(1 - DISTANCE / 60, 0.9, 1.1)
    assert not len(hpcedges.detect_shocks(1.4 * sound**5, [5 * (1 - sound) * part for part in NORMAL], sound**7))


def test_the_mask_is_one_cell_thick_and_limits_leave_fronts_out():
    mask = hpcedges.detect_shocks(*PLANE).mask()
    assert mask.sum(0).max() <= 2 and mask.any(0)[1:-1].all() and abs(DISTANCE[mask]).max() < 0.75
    for limit in ({"min_mach": 2.1}, {"min_jump": 3}, {"max_width": 1.5}):
        assert not len(hpcedges.detect_shocks(*PLANE, **limit))


def test_xarray_brings_its_names_and_coordinates():
    xarray, (density, (u, v), pressure) = pytest.importorskip("xarray"), PLANE
    variables = {name: (("y", "x"), each.T) for name, each in {"rho": density, "vx": u, "vy": v, "prs": pressure}.items()}
    dataset = xarray.Dataset(variables, {"x": X[:, 0], "y": Y[0]})
    assert_plane(hpcedges.detect_shocks(dataset))
    assert_plane(hpcedges.detect_shocks(dataset.rho.T, [dataset.vx, dataset.vy], dataset.prs))
    with pytest.raises(ValueError, match="no density.*RO"):
        hpcedges.detect_shocks(dataset.rename(rho="RO"))


def spoilt(array, value):
    return np.where((X == 7) & (Y == 9), value, array)


@pytest.mark.parametrize("change, words", [
    ({"density": spoilt(PLANE[0], -1)}, r"density\[7, 9\]"), ({"pressure": spoilt(PLANE[2], 0)}, r"pressure\[7, 9\]"),
    ({"velocity": [PLANE[1][0], spoilt(X, np.inf)]}, r"velocity.*\[7, 9\]"), ({"pressure": PLANE[2].T}, "pressure"),
    ({"velocity": PLANE[1][0]}, "velocity"), ({"x": (spoilt(X, 12), Y)}, r"x.*fold"), ({"gamma": 1}, "gamma"),
    ({"x": (np.abs(X[:, 0] - 5), Y[0])}, r"x\[0\]"), ({"ghosts": 40}, "ghosts"), ({"min_mach": 0.5}, "min_mach"),
])
def test_what_is_wrong_is_named(change, words):
    with pytest.raises(ValueError, match=words):
        hpcedges.detect_shocks(**{**dict(zip(("density", "velocity", "pressure"), PLANE)), **change})


def test_a_call_can_be_cancelled_and_a_plan_serves_a_forked_child():
    plan = hpcedges.FlowPlan(X.shape)
    with pytest.raises(ZeroDivisionError):
        plan.detect_shocks(*PLANE, progress=lambda fraction: 1 / 0)
    assert_plane(plan.detect_shocks(*PLANE))
    with multiprocessing.Pool(1) as pool:
        assert_plane(pool.apply(plan.detect_shocks, PLANE))


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_vtk_opens_a_saved_file_with_every_field(dimensions, tmp_path):
    reader = pytest.importorskip("vtkmodules.vtkIOXML").vtkXMLPolyDataReader()
    to_numpy = pytest.importorskip("vtkmodules.util.numpy_support").vtk_to_numpy
    found = hpcedges.detect_shocks(*euler.shock(np.indices([30] * dimensions)[0] - 12.2, np.eye(dimensions)[0], 3, 2))
    found.save(tmp_path / "a.vtp")
    reader.SetFileName(str(tmp_path / "a.vtp"))
    reader.Update()
    surface, data = reader.GetOutput(), reader.GetOutput().GetPointData()
    assert_array_equal(to_numpy(surface.GetPoints().GetData())[:, :dimensions], found.points)
    assert surface.GetNumberOfCells() == (len(found.connections) or 1)
    for name, column in found.to_dict().items():
        stem, _, axis = name.rpartition("_")
        if stem and axis in "xyz":
            assert_array_equal(to_numpy(data.GetArray(stem))[:, "xyz".index(axis)], column)
        elif name not in ("x", "y", "z"):
            assert_array_equal(to_numpy(data.GetArray(name)), column == "shock" if name == "kind" else column)
    pytest.importorskip("matplotlib.pyplot").close(found.plot().figure)
