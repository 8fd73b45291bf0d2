#!/usr/bin/env bash
# usage: highs.sh FILE
# Puts the HiGHS library at FILE and its licences beside it. The library needs no Python to run.
set -euo pipefail
source "$(dirname "$0")/common.sh"

case "$(uname -s) $(uname -m)" in
"Linux x86_64" | "Linux aarch64") platform=manylinux_2_28_$(uname -m) library=libhighs.so.1 ;;
"Darwin x86_64" | "Darwin arm64") platform=macosx_11_0_$(uname -m) library=libhighs.1.dylib ;;
*) fail "there is no ready-made HiGHS for $(uname -sm); docs/install.md says how to use your own" ;;
esac

wheel=$(fetch_wheel highs "$platform")
say "putting HiGHS at $1"
mkdir -p "$(dirname "$1")"
cat "$wheel"/highspy-*.dist-info/licenses/* >"$(dirname "$1")/HiGHS-licence.txt"
cp "$wheel/highspy/$library" "$1.new"
mv "$1.new" "$1"
