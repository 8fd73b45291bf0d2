#!/usr/bin/env bash
# usage: install.sh ROOT [PREFIX]   copies the built program and all that goes with it under ROOT
#        install.sh --remove ROOT   takes it away again
# PREFIX is where ROOT will be when the program runs. Without it, the desktop entry finds the program on PATH.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
umask 022

desktop=share/applications/app.milkrun.Milkrun.desktop
mime=share/mime/packages/milkrun.xml
svg=share/icons/hicolor/scalable/apps/milkrun.svg
png=share/icons/hicolor/256x256/apps/milkrun.png
bash=share/bash-completion/completions/milkrun
zsh=share/zsh/site-functions/_milkrun
fish=share/fish/vendor_completions.d/milkrun.fish

# put MODE PATH writes standard input to PATH under the root. The rename lets it replace a running program.
put() {
	mkdir -p "$(dirname "$root/$2")"
	cat >"$root/$2.new"
	chmod "$1" "$root/$2.new"
	mv "$root/$2.new" "$root/$2"
}

# refresh tells the desktop about the change, where it has the tools for that.
refresh() {
	update-mime-database "$root/share/mime" >/dev/null 2>&1 || true
	update-desktop-database "$root/share/applications" >/dev/null 2>&1 || true
}

if [[ $1 == --remove ]]; then
	root=$2
	for path in bin/milkrun lib/milkrun share/doc/milkrun $desktop $mime $svg $png $bash $zsh $fish; do
		rm -rf "${root:?}/$path"
	done
	refresh
	exit
fi

root=$1 prefix=${2:-}
[[ $prefix == /* || -z $prefix ]] || prefix=$PWD/$prefix
program=$checkout/bin/milkrun

put 755 bin/milkrun <"$program"
for library in "$checkout"/bin/libhighs.*; do
	put 644 "lib/milkrun/${library##*/}" <"$library"
done
while IFS= read -r line; do
	[[ $line == Exec=* && -n $prefix ]] && line="Exec=\"$prefix/bin/milkrun\" %f"
	printf '%s\n' "$line"
done <"$checkout/assets/packaging/milkrun.desktop" | put 644 $desktop
put 644 $mime <"$checkout/assets/packaging/milkrun.xml"
put 644 $svg <"$checkout/assets/icon.svg"
put 644 $png <"$checkout/assets/icon.png"
"$program" completion bash | put 644 $bash
"$program" completion zsh | put 644 $zsh
"$program" completion fish | put 644 $fish
put 644 share/doc/milkrun/copyright <"$checkout/bin/licences.txt"
(cd "$checkout" && find README.md docs -type f) | while read -r file; do
	put 644 "share/doc/milkrun/$file" <"$checkout/$file"
done
for sample in "$checkout"/assets/samples/*.milkrun; do
	put 644 "share/doc/milkrun/samples/${sample##*/}" <"$sample"
done

if [[ $root == "${2:-}" ]]; then
	refresh
	echo "Installed $prefix/bin/milkrun"
fi
