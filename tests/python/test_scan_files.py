"""The tool on scans that nibabel and MRtrix wrote, and they on its results."""

import json
import os
import shutil
import struct
import subprocess
from pathlib import Path

import diffusion
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scans import k_space
from test_tool_files import AFFINE, VOLUME, in_own_folder, pytestmark, tool  # noqa: F401

import hpcedges

nibabel = pytest.importorskip("nibabel")
needs_mrtrix = pytest.mark.skipif(not shutil.which("mrconvert"), reason="needs MRtrix")
SERIES = np.stack([VOLUME, VOLUME[::-1, :, ::-1] / 2], -1).astype("f4", order="F")
CLEAN = hpcedges.reconstruct_image(SERIES, axes=(0, 1))
UPRIGHT = np.array([[2, 0.1, 0, -30], [-0.1, 2, 0, 4], [0, 0, 3, 7], [0, 0, 0, 1]])


def mrtrix(command):
    return subprocess.run([*command.split(), "-quiet"], check=True, capture_output=True, text=True).stdout


def notes(arguments):
    run = subprocess.run(["dotnet", os.environ["HPCEDGES_TOOL"], *arguments.split()], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return run.stderr


def save(name, values, affine=UPRIGHT):
    nibabel.save(nibabel.Nifti1Image(values, affine), name)


def upright(name):
    mrtrix(f"mrconvert -force {name} -strides 1,2,3,4 upright.nii")
    return nibabel.load("upright.nii")


@pytest.mark.parametrize("kind, name, result", [
    ("Nifti2Image", "in.nii", "out.nii.gz"), ("Nifti2Image", "in.nii.gz", "out.img"), ("Nifti1Pair", "in.img", "out.hdr"),
    ("Nifti2Pair", "in.hdr", "out.nii"), ("Nifti1Pair", "in.img.gz", "out.img.gz"),
    ("Spm2AnalyzeImage", "in.hdr", "out.img"),
])
@pytest.mark.parametrize("order", "<>")
def test_nifti_2_and_pairs_keep_their_geometry_and_entries(kind, name, result, order):
    kind = getattr(nibabel, kind)
    source = kind(SERIES, AFFINE, kind.header_class(endianness=order))
    source.header["descrip"] = b"a description"
    source.to_filename(name)
    tool(f"reconstruct-image --axes 0 1 {name} -o {result}")
    written = nibabel.load(result)
    assert_allclose(written.dataobj, CLEAN, atol=0.05)
    assert written.header["descrip"] == b"a description" and written.header.get_zooms() == source.header.get_zooms()
    assert written.header["sizeof_hdr"] == source.header["sizeof_hdr"]
    if isinstance(source, nibabel.Nifti1Pair):
        assert_allclose(written.affine, AFFINE, atol=1e-6)


@needs_mrtrix
@pytest.mark.parametrize("options, name, result", [
    ("-strides 1,2,3,4", "in.mif", "out.mif"), ("-strides -3,2,4,1 -datatype float64be", "in.mif.gz", "out.mif.gz"),
    ("-strides -1,-2,3,4 -datatype int16le -scaling 5,0.05", "in.mif", "out.nii"),
    ("-strides 2,-3,1,-4", "in.mif", "out.nii"),
])
def test_mif_files_in_any_layout(options, name, result):
    save("source.nii", SERIES)
    mrtrix(f"mrconvert source.nii {name} {options} -set_property comments a:note")
    tool(f"reconstruct-image {name} -o {result} --axes 0,1")
    assert_allclose(upright(result).affine, UPRIGHT, atol=1e-4)

    # The solver's differences are one-sided, so a mirrored image comes out a little differently.
    assert np.std(upright(result).get_fdata() - CLEAN) < 0.3 * np.std(SERIES - CLEAN)
    if "mif" in result:
        assert mrtrix(f"mrinfo {result} -property comments").strip() == "a:note"
        assert mrtrix(f"mrinfo {result} -strides") == mrtrix(f"mrinfo {name} -strides")


@needs_mrtrix
def test_a_nifti_file_becomes_a_finer_mif_file_in_the_same_space():
    save("in.nii", SERIES)
    tool("reconstruct-image in.nii -o out.mif --upsample 2")
    assert_allclose(
        upright("out.mif").affine, UPRIGHT @ [[0.5, 0, 0, -0.25], [0, 0.5, 0, -0.25], *np.eye(4)[2:]], atol=1e-4)
    assert_allclose(upright("out.mif").dataobj, hpcedges.reconstruct_image(SERIES, axes=(0, 1), upsample=2), atol=0.05)


@needs_mrtrix
@pytest.mark.parametrize("mask", ["-strides -2,1,-3 mask.nii", "-strides 3,-1,2 -datatype bit mask.mif"])
def test_a_mask_is_matched_by_its_geometry(mask):
    inside = np.zeros(VOLUME.shape, "u1")
    inside[:15, 3:, 2:9] = 1
    save("in.nii", SERIES), save("inside.nii", inside), save("elsewhere.nii", inside, AFFINE)
    mrtrix(f"mrconvert inside.nii {mask}")
    tool(f"reconstruct-image in.nii -o out.npy --mask {mask.split()[-1]}")
    assert_allclose(np.load("out.npy"), hpcedges.reconstruct_image(
        SERIES, axes=(0, 1), mask=np.asfortranarray(np.stack([inside] * 2, -1))), atol=0.05)
    assert "do not lie where" in tool("reconstruct-image in.nii -o out.npy --mask elsewhere.nii", 1)


@pytest.mark.parametrize("steps, words", [(1, "radians"), (4096 / np.pi, "8192 steps")])
def test_a_phase_joins_its_magnitude(steps, words):
    pixels = np.fft.ifft2(k_space((48, 48)))[..., None] * np.exp(0.3j * np.arange(48)[:, None, None] + 1j * np.arange(2))
    save("in.nii", abs(pixels)), save(
        "phase.nii", np.angle(pixels)[::-1] * steps, UPRIGHT @ [[-1, 0, 0, 47], *np.eye(4)[1:]])
    assert words in notes("reconstruct-image in.nii --phase phase.nii -o out.nii")
    tool("reconstruct-image in.nii --phase phase.nii --complex -o complex.nii")
    expected = hpcedges.reconstruct_image(pixels, axes=(0, 1))
    assert_allclose(nibabel.load("out.nii").dataobj, abs(expected), atol=1e-3)
    assert_allclose(nibabel.load("complex.nii").dataobj, expected, atol=1e-3)


def test_a_sidecar_gives_the_axes_and_partial_fourier_and_that_is_said():
    images = diffusion.scan(0.75)[0][..., :4]
    save("dwi.nii.gz", images.transpose(2, 0, 1))
    fields = {
        "PartialFourier": 0.75, "PhaseEncodingDirection": "k-", "SliceEncodingDirection": "i", "MRAcquisitionType": "2D",
    }
    Path("dwi.json").write_text(json.dumps(fields))
    said = notes("reconstruct-image dwi.nii.gz -o out.npy")
    assert all(words in said for words in ("axes 1 and 2", "PartialFourier is 0.75 in dwi.json", "were zero-filled"))
    expected = hpcedges.reconstruct_image(images, axes=(0, 1), partial_fourier=(0.75, 1))
    assert_allclose(np.load("out.npy"), expected.transpose(2, 0, 1), atol=1e-3)
    Path("dwi.json").write_text(json.dumps({"MRAcquisitionType": "3D"}))
    assert "axes 0, 1 and 2" in notes("reconstruct-image dwi.nii.gz -o out.npy --partial-fourier 6/8 2")


def test_one_band_serves_all_the_blocks_of_a_file():
    filled = abs(np.fft.ifft2(np.pad(np.fft.fftshift(k_space((64, 64))), 32))).astype("f4")
    np.save("in.npy", np.broadcast_to(filled, (2, 70, 128, 128)))
    assert "64 of the 128 lines of axis 2 (modes -32:31)" in notes("reconstruct-image in.npy -o out.npy")


def test_a_low_offset_and_trailing_bytes_are_accepted_and_a_short_axis_is_named():
    content = nibabel.Nifti1Image(SERIES, UPRIGHT).to_bytes()
    Path("in.nii").write_bytes(content[:108] + struct.pack("<f", 348) + content[112:] + bytes(100))
    assert "100 bytes were left out" in notes("reconstruct-image in.nii -o out.npy")
    assert_allclose(np.load("out.npy"), CLEAN, atol=0.05)
    assert "axis 3 has only 2" in tool("reconstruct-image in.nii -o out.npy --axes 0 3", 1)


@pytest.mark.parametrize("old, new, words", [
    (b"dim: 24", b"dim: 99", "promises"), (b"layout: +0", b"layout: +1", "layout"), (b"Float32", b"Float33", "data type"),
    (b"file: . ", b"file: x ", "another file"), (b"vox: 2", b"vox: q", "vox holds"), (b"END", b"end", "damaged"),
])
def test_a_damaged_mif_header_gets_a_clear_error(old, new, words):
    save("source.nii", SERIES)
    tool("reconstruct-image source.nii -o in.mif")
    Path("in.mif").write_bytes(Path("in.mif").read_bytes().replace(old, new, 1))
    assert words in tool("reconstruct-image in.mif -o out.mif", 1) and not os.path.exists("out.mif")
