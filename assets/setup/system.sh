#!/usr/bin/env bash
# usage: system.sh build|test|screenshots|windows|wine
# Installs the system packages that the job needs and lacks.
set -euo pipefail
source "$(dirname "$0")/common.sh"

have go || fail "Go is not installed; get it from https://go.dev/dl/"

packages=(gcc libc6-dev pkg-config libgl1-mesa-dev libgl1-mesa-dri xorg-dev libxkbcommon-dev)
case $1 in
test) packages+=(xvfb xauth xdotool xclip poppler-utils librsvg2-bin fonts-liberation fonts-noto-core fonts-noto-cjk) ;;
screenshots) packages+=(xvfb xdotool imagemagick poppler-utils) ;;
windows) packages=(g++-mingw-w64-x86-64-posix nsis zip imagemagick) ;;
wine) packages=(wine wine64 xvfb xauth xdotool xclip libgl1 libgl1-mesa-dri unzip) ;;
esac

if [[ $(uname -s) == Darwin ]]; then
	have cc || fail "run: xcode-select --install"
elif have apt-get; then
	apt_install "${packages[@]}"
elif [[ $1 == win* ]]; then
	say "this needs your system's counterparts of these Debian packages: ${packages[*]}"
elif ! have cc || ! pkg-config --exists gl x11 xcursor xrandr xinerama xi xxf86vm; then
	fail "install your system's counterparts of these Debian packages: ${packages[*]}"
fi
