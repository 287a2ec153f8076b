"""Keeps the header, the exports and the ctypes declarations in step, and holds all to the checked-in surface."""

import ctypes
import graphlib
import inspect
import os
import pickle
import re
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import hpcedges
import hpcedges.dask
from hpcedges import _abi, _native

ROOT = Path(__file__).resolve().parents[2]
BINDINGS = ROOT / "native-bindings"
HEADER = re.sub(r"/\*.*?\*/", "", (BINDINGS / "c/hpcedges.h").read_text(), flags=re.S)
CSHARP = "".join(path.read_text() for path in sorted((BINDINGS / "HpcEdges.Native").glob("*.cs")))
FUNCTIONS = {
    name: (" ".join(result.split()), [" ".join(p.split()) for p in parameters.split(",") if p != "void"])
    for result, name, parameters in re.findall(r"\nHPCEDGES_API ([^(;]*?)\bhpcedges_(\w+)\(([^)]*)\)", HEADER)
}
STRUCTS = {
    name: re.findall(r"\s*([^;]*?)(\w+)(?:\[\d\])?;", body)
    for name, body in re.findall(r"typedef struct hpcedges_(\w+) \{(.*?)\}", HEADER, flags=re.S)
}


def class_name(struct):
    return struct.title().replace("_", "")


def kind(declaration):
    """A C or C# parameter or field, as its ctypes type."""
    words = set(re.findall(r"\w+|\*", declaration))
    if words & {"*", "nint", "hpcedges_progress", "hpcedges_sigma"}:
        return ctypes.c_void_p
    found = [t for names, t in (({"double"}, ctypes.c_double), ({"int", "int32_t"}, ctypes.c_int32)) if words & names]
    return found[0] if found else ctypes.c_int64


@pytest.fixture(scope="module")
def layouts(tmp_path_factory):
    """As the C compiler sees them."""
    if sys.platform == "win32":
        pytest.skip("compiles with cc")
    lines = [f'printf("struct {s} %zu\\n", sizeof(hpcedges_{s}));' for s in STRUCTS]
    lines += [
        f'printf("field {s}.{field} {declared.strip()} %zu\\n", offsetof(hpcedges_{s}, {field}));'
        for s, fields in STRUCTS.items() for declared, field in fields
    ]
    program = tmp_path_factory.mktemp("abi") / "layouts"
    source = f"#include <hpcedges.h>\n#include <stddef.h>\n#include <stdio.h>\nint main(void) {{ {' '.join(lines)} }}"
    subprocess.run(["cc", "-xc", "-", f"-I{BINDINGS / 'c'}", "-o", program], input=source, text=True, check=True)
    return subprocess.run([program], capture_output=True, text=True, check=True).stdout.splitlines()


def test_the_header_the_exports_and_ctypes_declare_the_same_functions():
    exports = dict(re.findall(r'EntryPoint = "hpcedges_(\w+)"\)\]\s+public static \S+ \w+\(([^)]*)\)', CSHARP))
    assert set(exports) | {"abi_version", "core_name"} == set(FUNCTIONS) | {"core_start", "core_set_callers"}
    for name, (_, parameters) in FUNCTIONS.items():
        expected = [kind(parameter) for parameter in parameters]
        assert hasattr(_native._library, f"hpcedges_{name}")
        assert [kind(parameter) for parameter in exports.get(name, "").split(",") if parameter] == expected, name
        declared = [
            t if issubclass(t, ctypes._SimpleCData) else ctypes.c_void_p for t in _abi.FUNCTIONS.get(name, expected)
        ]
        assert declared == expected, name
    assert f"#define HPCEDGES_ABI_VERSION {_abi.VERSION}\n" in HEADER
    assert f"<Version>{hpcedges.__version__}<" in (ROOT / "Directory.Build.props").read_text()


def test_ctypes_and_csharp_lay_structs_out_as_c_does(layouts):
    sizes = {line.split()[1]: int(line.split()[-1]) for line in layouts}
    for name, fields in STRUCTS.items():
        struct = getattr(_abi, class_name(name))
        assert ctypes.sizeof(struct) == sizes[name]
        assert [(field, getattr(struct, field).offset) for field, _ in struct._fields_] == [
            (field, sizes[f"{name}.{field}"]) for _, field in fields
        ]
        # These are the library's own records, which the other tests read field by field.
        if name not in ("edge_point", "front_point", "gas_state"):
            body = re.search(rf"struct C{class_name(name)}(?: : .*?)?\n{{(.*?)\n}}", CSHARP, flags=re.S)[1]
            groups = re.findall(r"\n    public (?:fixed )?(delegate\*[^>]*>|[\w*]+) ([\w\[\], ]+);", body)
            assert [(field.split("[")[0], kind(t)) for t, names in groups for field in names.split(", ")] == [
                (class_name(field), kind(declared)) for declared, field in fields
            ]


def python_surface():
    for module in (hpcedges, hpcedges.factors, hpcedges.dask):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            members = [(path, thing)]
            if inspect.isclass(thing):
                members += [(f"{path}.{key}", getattr(thing, key)) for key in dir(thing) if key[0] != "_"]
                members += [(f"{path}()", thing.__call__)] * ("__call__" in vars(thing))
            for label, member in members:
                parameters = inspect.signature(member).parameters.values() if callable(member) else None
                bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters or []]
                yield f"python {label}{'' if parameters is None else inspect.Signature(bare)}"


def arguments_of(line):
    """A Python signature's name and arguments."""
    name, _, arguments = line.partition("(")
    return name, re.findall(r"(?:[^,(]|\([^)]*\))+", arguments[:-1].removeprefix(")(").replace(", ", ","))


def keeps(old, new):
    """Whether a program written against the old line works with the new one."""
    if old.startswith("struct options ") and new.startswith("struct options "):
        return int(old.split()[-1]) <= int(new.split()[-1])
    if not (old.startswith("python") and "(" in old and "(" in new):
        return old == new
    (name, before), (new_name, after) = arguments_of(old), arguments_of(new)
    positional = before[:before.index("*")] if "*" in before else before
    added = [argument for argument in after if argument not in before]
    return (
        name == new_name and after[:len(positional)] == positional and set(before) <= set(after)
        and all("=" in argument or argument[0] == "*" for argument in added)
    )


def broken(promised, surface):
    return [old for old in promised if old not in surface and not any(keeps(old, new) for new in surface)]


def test_a_removal_or_a_change_is_a_break_and_an_addition_is_none():
    promised = ["python f(a, b=(1, 2), *, c=3)", "struct edge 48", "struct options 144"]
    assert not broken(
        promised, ["python f(a, b=(1, 2), e=0, *, d=4, c=3)", "struct edge 48", "struct options 152", "python g()"]
    )
    for changed in (
        "f(b=(1, 2), *, c=3)", "f(a, e=0, b=(1, 2), *, c=3)", "f(a, b=(1, 2), *, c=4)", "f(a, b=(1, 2), *, c=3, d)"
    ):
        assert broken(promised, [f"python {changed}", "struct edge 56", "struct options 136"]) == promised


def test_the_public_surface_is_the_checked_in_one(layouts):
    """HPCEDGES_UPDATE_SURFACE=1 adds to public-surface.txt, and refuses whatever would break a program."""
    surface = [f"function {result} {name}({', '.join(parameters)})" for name, (result, parameters) in FUNCTIONS.items()]
    surface += [f"constant {name} {value}" for name, value in re.findall(r"(HPCEDGES_\w+) = (-?\d+)", HEADER)]
    surface += [*layouts, *python_surface()]
    path = BINDINGS / "public-surface.txt"
    assert broken(path.read_text().splitlines(), surface) == []
    if os.environ.get("HPCEDGES_UPDATE_SURFACE"):
        path.write_text("\n".join(surface) + "\n")
    assert surface == path.read_text().splitlines()


def test_pickles_of_format_1_open_whole():
    """The file was written by release 0.1.0, from a unit box on (-0.5, 0.25) and a disc of radius 9."""
    stored = pickle.loads((ROOT / "tests/released/format1.pickle").read_bytes())
    for edges in (stored["edges"], stored["batch"][1], stored["function"].edges, hpcedges.detect(stored["series"])):
        np.testing.assert_allclose([edges.locations, edges.jumps, edges.widths], [[-0.5, 0.25], [1, -1], [0, 0]], atol=1e-9)
        assert "-0.5" in repr(edges) and len(edges.to_dict()["location"]) == len(list(edges)) == 2
    assert stored["edges"].diagnostics.is_conclusive and stored["batch"].diagnostics.is_conclusive.all()
    np.testing.assert_allclose(stored["function"]([-0.51, -0.49, 0.24, 0.26]), [0, 1, 1, 0], atol=1e-9)
    np.testing.assert_allclose(stored["sampled"](stored["grid"]), np.arange(32) >= 12, atol=1e-12)
    assert len(hpcedges.detect(stored["sampled"])) == 1 and stored["function"].error_estimate < 1e-6
    np.testing.assert_allclose(np.hypot(*(stored["image"].points - 16).T), 9, atol=0.5)
    assert stored["jacobi"] == hpcedges.Jacobi(1, 2) and stored["factor"] == hpcedges.factors.Exponential(6)


@pytest.mark.parametrize("is_stored", [True, False], ids=["its pickle", "its program"])
def test_the_results_of_release_0_2_are_whole(is_stored):
    results = (
        pickle.loads((ROOT / "tests/released/format2.pickle").read_bytes()) if is_stored
        else runpy.run_path(str(ROOT / "tests/released/0.2.0/program.py"))["results"])
    for edges in (results["edges"], results["batch"][0], results["functions"][0].edges, results["edges"][:2]):
        np.testing.assert_allclose([edges.locations, edges.widths], [[0.4, 0.7], [0.011, 0]], atol=0.003)
        np.testing.assert_allclose(edges.jumps, [2, 3], atol=0.02)
        assert "width" in repr(edges) and edges.times is None and len(edges.to_dict()) == 6
    assert [each.outcome for each in results["edges"].candidates].count("kept") == 2
    np.testing.assert_allclose(results["function"]([0.39, 0.41, 0.8]), [-1, 1, 4], atol=0.02)
    np.testing.assert_allclose(results["functions"]([0.1, 0.8]), [[-1, 4], [2, -8]], atol=1e-6)
    np.testing.assert_allclose([results[name]([0.49, 0.51]) for name in ("mesh", "of_mesh")], [[0, 1]] * 2, atol=1e-9)
    assert results["on_mesh"].elements.tolist() == [20] and len(hpcedges.detect(results["sampled"])) == 2
    np.testing.assert_allclose(results["at_edges"].edges.locations, [15.5, 31.5])
    np.testing.assert_allclose(np.hypot(*(results["image"].points - 16).T), 9, atol=0.2)


def test_no_modules_of_the_package_import_each_other_in_a_circle():
    def imports(source):
        own = re.findall(r"from \.(\w+) import|import_module\(.\.(\w+)", source)
        listed = [name for names in re.findall(r"from \. import (.*)", source) for name in names.split(", ")]
        return {*listed, *("".join(names) for names in own)}

    graph = {path.stem: imports(path.read_text()) for path in (BINDINGS / "python/hpcedges").glob("*.py")}
    order = list(graphlib.TopologicalSorter(graph).static_order())
    assert order.index("_plots") < order.index("_series") < order.index("_inputs")
