"""The tool on files that NumPy, pandas, h5py, nibabel and MRtrix write, and they on the files that it writes."""

import bz2
import gzip
import json
import os
import shutil
import struct
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scans import scan

import hpcedges

pytestmark = pytest.mark.skipif("HPCEDGES_TOOL" not in os.environ, reason="./build.sh test says where the tool is")
X = np.arange(128) / 64 - 1
U = 0.2 * np.sin(np.pi * X) + (abs(X - 0.102) < 0.5)
VOLUME = 1000 * scan((24, 20, 16)) + 200
AFFINE = np.array([[0, -2, 0, 30], [1.2, 0, 1.8, -4], [1.6, 0, -1.35, 7], [0, 0, 0, 1]])


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def tool(arguments, code=0):
    run = subprocess.run(
        ["dotnet", os.environ["HPCEDGES_TOOL"], *arguments.split()], capture_output=True, text=True, timeout=120
    )
    assert run.returncode == code, run.stderr
    return run.stderr if code else run.stdout


def assert_pulse(arguments):
    edges = json.loads(tool(f"detect {arguments} --format json"))["edges"]
    assert_allclose([[edge["location"], edge["jump"]] for edge in edges], [[-0.398, 1], [0.602, -1]], atol=0.002)


def peak_memory(arguments):
    probe = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
    probe += "print(resource.getrusage(-1).ru_maxrss)"
    command = [sys.executable, "-c", probe, "dotnet", os.environ["HPCEDGES_TOOL"], *arguments.split()]
    return 1024 * int(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()[-1])


def test_gz_and_npz():
    np.savetxt("u.txt.gz", np.c_[X, U])
    assert_pulse("u.txt.gz")
    np.savez_compressed("u.npz", x=X, rho=U, matrix=np.eye(3))
    assert_pulse("u.npz --dataset x --dataset rho")
    assert all(name in tool("detect u.npz --dataset p", 2) for name in ("rho", "matrix"))


def test_hdf5_lists_its_datasets_and_reads_any_of_them():
    with pytest.importorskip("h5py").File("run.h5", "w") as file:
        file["grid/x"], file["mesh"] = X, np.ones((3, 3))
        file.create_dataset("fields/rho", data=U.astype("f4"), chunks=(50,), compression="gzip", shuffle=True)
    assert "fields/rho" in tool("detect run.h5", 2)
    assert_pulse("run.h5 --dataset grid/x --dataset fields/rho")


def test_what_pandas_writes_without_names():
    pandas = pytest.importorskip("pandas")
    pandas.DataFrame(np.c_[X, U]).to_csv("two.csv", index=False)
    pandas.Series(U).to_csv("one.csv", index=False)
    assert_pulse("two.csv")
    assert_pulse("one.csv --grid periodic --domain -1 1")


def test_another_format_is_named():
    with bz2.open("u.bz2", "wt") as file:
        np.savetxt(file, U)
    assert "bzip2" in tool("detect u.bz2 --grid periodic", 1)


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's peak memory")
def test_text_takes_at_most_four_times_its_size():
    np.savetxt("small.txt", np.c_[X, U])
    np.savetxt("large.txt", np.c_[np.arange(10**6), np.random.default_rng(1).normal(size=10**6)], fmt=("%.7e", "%.9e"))
    assert peak_memory("detect large.txt") - peak_memory("detect small.txt") < 4 * os.path.getsize("large.txt")


@pytest.mark.parametrize("name, order, kind", [("in.nii", "<", "f4"), ("in.nii.gz", ">", "i2"), ("in.nii", ">", "c8")])
def test_nifti_keeps_its_header_and_geometry(name, order, kind):
    nibabel = pytest.importorskip("nibabel")
    source = nibabel.Nifti1Image(np.stack([VOLUME, VOLUME[::-1]], -1), AFFINE, nibabel.Nifti1Header(endianness=order))
    source.set_data_dtype(kind)
    source.header.set_dim_info(slice=1)
    source.header.extensions.append(nibabel.nifti1.Nifti1Extension("comment", b"a comment"))
    nibabel.save(source, name)
    tool(f"reconstruct-image {name} -o out.nii.gz --difference change.npy --plot out.png")
    given, result = np.asarray(nibabel.load(name).dataobj), nibabel.load("out.nii.gz")
    assert_allclose(result.dataobj, hpcedges.reconstruct_image(given, axes=(0, 2)), atol=0.05)
    assert_allclose(np.load("change.npy"), given - result.dataobj, atol=1e-3)
    assert np.array_equal(result.affine, nibabel.load(name).affine) and os.path.getsize("out.png") > 5000
    assert result.header.extensions[0].get_content() == b"a comment" and result.header.get_dim_info()[2] == 1


def test_a_finer_grid_covers_the_same_space():
    nibabel = pytest.importorskip("nibabel")
    source = nibabel.Nifti1Image(VOLUME, AFFINE)
    source.set_qform(AFFINE, code=1)
    nibabel.save(source, "in.nii")
    tool("reconstruct-image in.nii -o out.nii --upsample 2 --axes 0 1 2")
    result, halving = nibabel.load("out.nii"), np.c_[np.eye(4, 3) / 2, [-0.25, -0.25, -0.25, 1]]
    assert_allclose([result.get_sform(), result.get_qform()], [AFFINE @ halving] * 2, atol=1e-4)
    assert result.shape == (48, 40, 32)


@pytest.mark.skipif(not shutil.which("mrconvert"), reason="needs MRtrix")
def test_mrtrix_and_we_read_each_others_files():
    nibabel = pytest.importorskip("nibabel")
    np.save("in.npy", VOLUME)
    tool("reconstruct-image in.npy -o ours.nii")
    subprocess.run(["mrconvert", "-quiet", "-datatype", "float32be", "ours.nii", "theirs.nii.gz"], check=True)
    assert_allclose(nibabel.load("theirs.nii.gz").dataobj, hpcedges.reconstruct_image(VOLUME), atol=0.05)
    tool("reconstruct-image theirs.nii.gz -o again.npy")
    assert_allclose(
        np.load("again.npy"), hpcedges.reconstruct_image(nibabel.load("theirs.nii.gz").dataobj, axes=(0, 1)), atol=0.05
    )


def test_k_space_bands_masks_and_edges_are_pythons():
    k, inside = np.fft.fft2(VOLUME[:, :, 8]), VOLUME[0] > 0
    inside[:4] = False
    for name, array in (("k", k), ("in", VOLUME), ("mask", np.asfortranarray(inside))):
        np.save(name, array)
    tool("reconstruct-image k.npy -o a.npy --fourier fft --band=-6:11,auto --quality best")
    assert_allclose(np.load("a.npy"), hpcedges.reconstruct_image(k, fourier="fft", band=((-6, 11), None), quality="best"))
    tool("reconstruct-image in.npy -o b.npy --mask mask.npy")
    assert_allclose(np.load("b.npy"), hpcedges.reconstruct_image(VOLUME, mask=inside))
    points = json.loads(tool("detect-image in.npy --axes 0 1 --format json --plot edges.svg"))["points"]
    edges = hpcedges.detect_image(VOLUME, axes=(0, 1))
    assert len(edges) and np.allclose(
        [[p["slice"], p["row"], p["column"]] for p in points], np.c_[edges.slices, edges.points]
    )


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's peak memory")
def test_a_series_streams_through_bounded_memory():
    for name, count in (("short", 2), ("long", 12)):
        np.save(name, np.ones((count, 64, 128, 128), "f4"))
    short, long = (peak_memory(f"reconstruct-image {name}.npy -o out.npy") for name in ("short", "long"))
    assert long - short < 20e6


@pytest.mark.parametrize("offset, patch, words", [
    (42, struct.pack("<3h", 32767, 32767, 32767), "promises"), (40, b"\x09\0", "dimensions"),
    (108, struct.pack("<f", 1e12), "start at"),
    (70, b"\x80\0", "data type 128"), (344, b"ni1\0", "single-file"),
])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_damaged_header_gets_a_clear_error_and_no_output(offset, patch, words, pack):
    content = pytest.importorskip("nibabel").Nifti1Image(VOLUME, AFFINE).to_bytes()
    with open("in.nii", "wb") as file:
        file.write(pack(content[:offset] + patch + content[offset + len(patch):]))
    assert words in tool("reconstruct-image in.nii -o out.nii", 1) and os.listdir() == ["in.nii"]
