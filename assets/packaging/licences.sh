#!/usr/bin/env bash
# usage: licences.sh FOLDER, which holds HiGHS
# Prints the licence of everything that a package holds: Milkrun, HiGHS, the fonts, Go, and each Go module linked in.
set -euo pipefail
shopt -s nullglob
cd "$(dirname "$0")/../.."

section() {
	printf '\n======== %s ========\n\n' "$1"
	cat "$2"
}

section Milkrun LICENSE
section HiGHS "$1/HiGHS-licence.txt"
for file in assets/licences/*; do
	section "$(basename "${file%.*}")" "$file"
done
for file in "$(go env GOROOT)"/LICENS[E]; do
	section Go "$file"
done
if [[ $(go env GOOS) == windows ]]; then
	section "GCC's runtime libraries" /usr/share/doc/gcc-mingw-w64-base/copyright
	section "MinGW-w64's runtime libraries" /usr/share/doc/mingw-w64-common/copyright
	section "NSIS, in the installer" /usr/share/doc/nsis-common/copyright
fi

# A module may carry further licences beside a package, as Fyne does for its fonts and the GLFW binding for GLFW.
go list -buildvcs=false -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' . | sort -u |
	while read -r module version folder; do
		find "$folder" -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'ofl*' \) \
			! -name '*.go' ! -path '*/testdata/*' ! -path '*/cmd/*' | sort |
			while read -r file; do
				section "$module $version: ${file#"$folder"/}" "$file"
			done
	done
