"""Keeps the header, the exports and the ctypes declarations in step, and holds all to the checked-in surface."""

import ctypes
import inspect
import os
import re
import subprocess
from pathlib import Path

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
    assert set(exports) | {"abi_version", "core_name"} == set(FUNCTIONS) | {"core_start"}
    for name, (_, parameters) in FUNCTIONS.items():
        expected = [kind(parameter) for parameter in parameters]
        assert hasattr(_native._library, f"hpcedges_{name}")
        assert [kind(parameter) for parameter in exports.get(name, "").split(",") if parameter] == expected, name
        declared = [t if issubclass(t, ctypes._SimpleCData) else ctypes.c_void_p for t in _abi.FUNCTIONS.get(name, expected)]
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
        # Edges and edge points are the library's own records, which the other tests read field by field.
        if name not in ("edge", "edge_point"):
            body = re.search(rf"struct C{class_name(name)}\n{{(.*?)\n}}", CSHARP, flags=re.S)[1]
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


def test_the_public_surface_is_the_checked_in_one(layouts):
    """A line may be added to public-surface.txt, with HPCEDGES_UPDATE_SURFACE=1; none may change or go."""
    surface = [f"function {result} {name}({', '.join(parameters)})" for name, (result, parameters) in FUNCTIONS.items()]
    surface += [f"constant {name} {value}" for name, value in re.findall(r"(HPCEDGES_\w+) = (-?\d+)", HEADER)]
    surface += [*layouts, *python_surface()]
    path = BINDINGS / "public-surface.txt"
    if os.environ.get("HPCEDGES_UPDATE_SURFACE"):
        path.write_text("\n".join(surface) + "\n")
    assert surface == path.read_text().splitlines()
