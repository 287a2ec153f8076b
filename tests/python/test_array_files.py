"""The tool on netCDF-4, HDF5 and MATLAB files, as their own libraries write and read them."""

import numpy as np
import pytest
import scipy.io
from command import answer, needs_tool, refusal, run
from numpy.testing import assert_allclose

pytestmark = needs_tool
X = (np.arange(100) + 0.5) / 100
U = 1 + 0.1 * np.sin(3 * X) + (X > 0.6)


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_steps(arguments, places=(0.6,), note=""):
    found, notes = answer(f"detect {arguments}")
    assert_allclose([[edge["location"], edge["jump"]] for edge in found["edges"]], [[x, 1] for x in places], atol=0.006)
    assert note in notes


def netcdf(name="u.nc", **options):
    file = pytest.importorskip("netCDF4").Dataset(name, "w", **options)
    file.createDimension("lon", len(X))
    file.createVariable("lon", "f8", "lon")[:] = X
    return file


@pytest.mark.parametrize("kind, fill, attributes", [
    ("i2", -999, {"scale_factor": 1e-4, "add_offset": 1.5}), ("i2", None, {"scale_factor": np.float32(1e-3)}),
    ("f4", None, {}), ("f8", np.nan, {}), ("f4", 1e20, {}), ("f4", None, {"missing_value": np.float32(-99.9)}),
    ("u2", None, {"scale_factor": 1e-4}), ("i2", -1, {"_Unsigned": "true", "scale_factor": 5e-5}),
])
def test_netcdf_values_are_unpacked_and_fills_are_gaps(kind, fill, attributes):
    with netcdf() as file:
        variable = file.createVariable("u", kind, "lon", fill_value=fill)
        variable.setncatts(attributes)
        variable[:20], variable[24:] = U[:20], U[24:]
        if "missing_value" in attributes:
            variable[20:24] = np.ma.masked
    assert_steps("u.nc", note="4 values of u are missing")


def test_a_nan_that_is_no_fill_value_needs_the_option():
    with netcdf() as file:
        file.createVariable("u", "f8", "lon")[:] = np.where(X == X[7], np.nan, U)
    assert "--skip-missing" in refusal("detect u.nc")
    assert_steps("u.nc --skip-missing")


@pytest.mark.parametrize("axes", [("when", "lon"), ("lon", "when")])
def test_netcdf_series_lie_along_space_unless_a_layout_is_given(axes):
    places = np.repeat([0.3, 0.6], 50)
    values = (X > places[:, None]) * 1.0
    with netcdf() as file:
        file.createDimension("when", None)
        file.createVariable("when", "f8", "when").units = "days since 2026-01-01"
        file["when"][:] = 10 + np.arange(100)
        file.createGroup("run").createVariable("u", "f4", axes)[:] = values if axes[0] == "when" else values.T
    assert_steps("u.nc", places, note="along lon")
    in_time = answer(f"detect u.nc --grid uniform --layout {'columns' if axes[0] == 'when' else 'rows'}")[0]["edges"]
    assert_allclose([edge["location"] for edge in in_time], [59.5] * 30)


def test_a_dimension_without_a_variable_is_no_x():
    with pytest.importorskip("netCDF4").Dataset("u.nc", "w") as file:
        file.createDimension("x", len(X))
        file.createVariable("u", "f8", "x")[:] = U
    assert_steps("u.nc --grid uniform --domain 0.005 0.995")


CHUNKED = [{"chunks": (5, 4), "maxshape": most} for most in (
    None, (40, 6), (24, 7), (24, 12), (None, 6), (None, 12), (24, None), (None, None))]
STORAGE = [
    *({"libver": version, **each} for version in ("earliest", "latest") for each in CHUNKED),
    *({"dtype": kind} for kind in ("<f2", ">f8", "<i1", ">i2", "<u8", "<c8", ">c8", ">c16")),
    *({"userblock_size": size, "libver": version} for size, version in ((512, "earliest"), (4096, "latest"))),
    {"chunks": (24, 6), "libver": "latest", "compression": "gzip", "shuffle": True, "fletcher32": True},
    {"chunks": (12, 6), "scaleoffset": 2}, {"compression": "lzf"}, {"compression": "szip"},
    {"chunks": (5, 4), "fillvalue": 7, "rows": 8}, {"fillvalue": 7, "rows": 0},
    {"shape": (5000, 1), "chunks": (2, 1), "libver": "latest", "fillvalue": 7, "rows": 1500},
    {"shape": (131_060, 1), "chunks": (1, 1), "libver": "latest", "maxshape": (None, 1)},
    {"shape": (131_070, 1), "chunks": (1, 1), "libver": "latest", "maxshape": (None, 1)},
]


@pytest.mark.parametrize("storage", STORAGE, ids=str)
def test_hdf5_is_read_as_h5py_reads_it_or_refused_with_advice(storage):
    h5py, options = pytest.importorskip("h5py"), {"shape": (24, 6), "dtype": "<f8", **storage}
    opening = {key: options.pop(key, None) for key in ("libver", "userblock_size")}
    rows = options.pop("rows", None)
    with h5py.File("u.h5", "w", **opening) as file:
        dataset = file.create_dataset("u", **options)
        dataset[:rows] = np.random.default_rng(1).integers(1, 100, dataset.shape)[:rows].astype(dataset.dtype)
        np.save("u.npy", dataset[...])
    command = "jump {} --grid periodic --x-column none --format csv"
    ours = run(command.format("u.h5"))
    outgrows = storage.get("maxshape") in ((24, 12), (None, 12), (24, None)) or options["shape"][0] > 131_060
    is_foreign = ">" in options["dtype"] or options.get("compression", "gzip") != "gzip"
    if is_foreign or (outgrows and opening["libver"] == "latest"):
        assert ours.returncode == 1 and "Save it again" in ours.stderr
    else:
        printed = (each.stdout.splitlines()[1:] for each in (ours, run(command.format("u.npy"))))
        assert_allclose(*([float(line.split(",")[-1]) for line in lines] for lines in printed), atol=1e-9)
        assert ours.stdout


def test_x_comes_from_the_datasets_own_group():
    with pytest.importorskip("h5py").File("u.h5", "w") as file:
        file["a/x"], file["a/u"], file["b/x"], file["b/u"], file["c/u"] = X, U, X + 5, U, U
    assert_steps("u.h5 --dataset b/u", [5.6], note="b/x was read as x")
    assert "no x column" in refusal("detect u.h5 --dataset c/u")


def test_a_matlab_matrix_keeps_its_rows_and_columns():
    with pytest.importorskip("h5py").File("u.mat", "w", userblock_size=512) as file:
        file["A"] = np.array([X, U, U[::-1] * -1, U, U])
        file["A"].attrs["MATLAB_class"] = np.bytes_("double")
    assert_steps("u.mat --grid uniform", [0.6, 0.4, 0.6, 0.6])


def test_older_formats_say_how_to_save_again():
    scipy.io.savemat("old.mat", {"u": U})
    netcdf("old.nc", format="NETCDF3_CLASSIC").close()
    assert "-v7.3" in refusal("detect old.mat") and "nccopy" in refusal("detect old.nc")


def test_a_changed_byte_in_an_archive_is_noticed():
    np.savez("u.npz", x=X, u=U)
    with open("u.npz", "r+b") as file:
        file.seek(500)
        file.write(b"\x55")
    assert "checksum" in refusal("detect u.npz")


def test_an_image_comes_from_an_archive():
    disc = 1.0 * (np.hypot(*np.mgrid[-20:20, -16:24]) < 11)
    np.save("disc.npy", disc)
    np.savez("disc.npz", x=X, disc=disc)
    with pytest.importorskip("h5py").File("disc.h5", "w") as file:
        file["a"], file["b"] = disc[::-1], disc.astype("u1")
    expected = answer("detect-image disc.npy")[0]
    assert expected["points"] and answer("detect-image disc.npz")[0] == expected
    assert answer("detect-image disc.h5 --dataset b")[0] == expected and "--dataset" in refusal("detect-image disc.h5")
