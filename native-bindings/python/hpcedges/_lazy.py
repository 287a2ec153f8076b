"""Imports dask, which is optional."""

from __future__ import annotations

import importlib
from typing import Any


def module(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ImportError(f"hpcedges.dask needs {name}: pip install 'hpcedges[dask]'.") from None


def require_dask(array: Any, name: str = "array") -> None:
    if not isinstance(array, module("dask.array").Array):
        raise TypeError(f"{name} must be a dask array, not {type(array).__name__}.")
