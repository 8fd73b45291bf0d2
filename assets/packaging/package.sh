#!/usr/bin/env bash
# usage: package.sh VERSION
# Packs the built program into dist/: a .tar.gz that runs wherever it is unpacked and, where dpkg is, a .deb.
set -euo pipefail
cd "$(dirname "$0")/../.."
umask 022

version=$1
name=milkrun-$version-$(go env GOOS)-$(go env GOARCH)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p dist

assets/packaging/install.sh "$stage/$name"
tar -C "$stage" --owner=0 --group=0 -czf "dist/$name.tar.gz" "$name"
echo "Wrote dist/$name.tar.gz"

if ! command -v dpkg-deb >/dev/null; then
	echo "There is no dpkg-deb here, so no .deb was built."
	exit
fi
arch=$(dpkg --print-architecture)
deb=dist/milkrun_${version}_$arch.deb
mkdir -p "$stage/deb/DEBIAN"
mv "$stage/$name" "$stage/deb/usr"
mv "$stage/deb/usr/share/zsh/site-functions" "$stage/deb/usr/share/zsh/vendor-completions"
glibc=$(objdump -T bin/milkrun bin/libhighs.so.1 | grep -o 'GLIBC_[0-9.]*[0-9]' | sort -V | tail -n 1)
sed -e "s/@VERSION@/$version/; s/@ARCH@/$arch/; s/@GLIBC@/${glibc#GLIBC_}/" \
	-e "s/@SIZE@/$(du -sk "$stage/deb/usr" | cut -f1)/" assets/packaging/control >"$stage/deb/DEBIAN/control"
dpkg-deb --root-owner-group -Zgzip --build "$stage/deb" "$deb" >/dev/null
echo "Wrote $deb"
