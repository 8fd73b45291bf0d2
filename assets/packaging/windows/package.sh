#!/usr/bin/env bash
# usage: package.sh VERSION, with Go set up to build for Windows
# Cross-builds into dist/ a zip that runs wherever it is unpacked, and an installer.
#
# Windows decides by a mark in the file whether a program gets a console. So there are two, alike but for that:
# milkrun.exe for terminals, and milkrunw.exe for the Start menu and double clicks.
set -euo pipefail
cd "$(dirname "$0")/../../.."

version=$1 here=assets/packaging/windows dist=$PWD/dist
name=milkrun-$version-windows-amd64
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
files=$stage/$name
mkdir -p "$dist" "$files/samples"

convert assets/icon.png -define icon:auto-resize=256,48,32,24,16 "$stage/milkrun.ico"
convert assets/icon.png -resize 104x104 -background '#eef2f8' -gravity center -extent 164x314 -alpha remove -alpha off "BMP3:$stage/panel.bmp"
sed "s/@VERSION@/$version/; s/@NUMBERS@/${version//./,}/" $here/milkrun.rc >"$stage/milkrun.rc"
x86_64-w64-mingw32-windres -I "$stage" -I $here "$stage/milkrun.rc" "$stage/resources.o"

highs=$(env -u CC assets/setup/highs-windows.sh)
echo "Building Milkrun for Windows. The first build takes a few minutes."
for program in milkrun:windows milkrunw:windowsgui; do
	go build -o "$files/${program%:*}.exe" \
		-ldflags="-s -w -H ${program#*:} -linkmode=external -extldflags '-static $stage/resources.o'" .
done
cp "$highs/highs.dll" "$files"
cp assets/samples/*.milkrun "$files/samples"
assets/packaging/licences.sh "$highs" >"$files/licences.txt"

rm -f "$dist/$name.zip"
(cd "$stage" && zip -qr "$dist/$name.zip" "$name")
echo "Wrote dist/$name.zip"

find "$files" -depth \( -type d -printf 'RMDir' -o -printf 'Delete' \) -printf ' "$INSTDIR/%P"\n' | tr / '\\' >"$stage/removals.nsh"
makensis -V2 -WX -DVERSION="$version" -DFILES="$files" -DICON="$stage/milkrun.ico" -DPANEL="$stage/panel.bmp" \
	-DREMOVALS="$stage/removals.nsh" -DOUT="$dist/$name-setup.exe" $here/installer.nsi
echo "Wrote dist/$name-setup.exe"
