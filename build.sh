#!/bin/sh
# Runs a target of the build definition in build/. With no arguments, lists them.
set -eu
root=$(cd "$(dirname "$0")" && pwd)
if ! (cd "$root" && dotnet --version >/dev/null 2>&1); then
    echo "build.sh: the .NET SDK 10 is missing. Install it, and put dotnet on the PATH." >&2
    exit 1
fi
export DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1
builder=$root/artifacts/build/bin/Build/release/Build.dll
if [ ! -f "$builder" ] || [ -n "$(find "$root/build" "$root/Directory.Build.props" -newer "$builder")" ]; then
    log=$(dotnet build "$root/build" -c Release -v quiet 2>&1 </dev/null) || { echo "$log" >&2; exit 1; }
    touch "$builder"
fi
exec dotnet "$builder" "$root" "$@"
