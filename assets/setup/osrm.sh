#!/usr/bin/env bash
# usage: osrm.sh
# Prints a folder that holds OSRM's programs (bin/) and profiles (share/profiles/), downloading them the first time.
# Where there is no ready-made OSRM it prints nothing, and the tests that need one skip.
set -euo pipefail
source "$(dirname "$0")/common.sh"

case "$(uname -s) $(uname -m)" in
"Linux x86_64" | "Linux aarch64") platform=manylinux_2_28_$(uname -m) ;;
"Darwin arm64") platform=macosx_15_0_arm64 ;;
*)
	say "there is no ready-made OSRM for $(uname -sm)"
	exit 0
	;;
esac

wheel=$(fetch_wheel osrm "$platform")
chmod +x "$wheel"/osrm/bin/*
printf '%s\n' "$wheel/osrm"
