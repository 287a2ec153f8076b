"""Runs the hpcedges tool, for the tests that hold it against other programs' files."""

import json
import os
import subprocess

import pytest

needs_tool = pytest.mark.skipif("HPCEDGES_TOOL" not in os.environ, reason="./build.sh test says where the tool is")


def run(arguments):
    command = ["dotnet", os.environ["HPCEDGES_TOOL"], *arguments.split()]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


def answer(arguments):
    """The JSON that the tool prints, and its notes."""
    done = run(f"{arguments} --format json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), done.stderr


def refusal(arguments):
    done = run(arguments)
    assert done.returncode in (1, 2) and not done.stdout and "Exception" not in done.stderr, done.stderr
    return done.stderr
