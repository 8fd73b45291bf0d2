#!/usr/bin/env bash
# Prints the licence of everything that a package holds: Milkrun, HiGHS, the fonts, Go, and each Go module linked in.
set -euo pipefail
shopt -s nullglob
cd "$(dirname "$0")/../.."

section() {
	printf '\n======== %s ========\n\n' "$1"
	cat "$2"
}

section Milkrun LICENSE
section HiGHS bin/HiGHS-licence.txt
for file in assets/licences/*; do
	section "$(basename "${file%.*}")" "$file"
done
for file in "$(go env GOROOT)"/LICENS[E]; do
	section Go "$file"
done

# A module may carry further licences beside a package, as Fyne does for its fonts and the GLFW binding for GLFW.
go list -buildvcs=false -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' . | sort -u |
	while read -r module version folder; do
		find "$folder" -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'ofl*' \) \
			! -name '*.go' ! -path '*/testdata/*' ! -path '*/cmd/*' | sort |
			while read -r file; do
				section "$module $version: ${file#"$folder"/}" "$file"
			done
	done
