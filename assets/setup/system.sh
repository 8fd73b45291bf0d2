#!/usr/bin/env bash
# usage: system.sh build|test
# Installs the system packages that building, or building and testing, needs and lacks.
set -euo pipefail
source "$(dirname "$0")/common.sh"

have go || fail "Go is not installed; get it from https://go.dev/dl/"

packages=(gcc libc6-dev pkg-config libgl1-mesa-dev libgl1-mesa-dri xorg-dev libxkbcommon-dev)
if [[ $1 == test ]]; then
	packages+=(xvfb xauth xdotool xclip openbox imagemagick poppler-utils)
fi

if [[ $(uname -s) == Darwin ]]; then
	have cc || fail "run: xcode-select --install"
elif have apt-get; then
	apt_install "${packages[@]}"
elif ! have cc || ! pkg-config --exists gl x11 xcursor xrandr xinerama xi xxf86vm; then
	fail "install your system's counterparts of these Debian packages: ${packages[*]}"
fi
