#!/usr/bin/env bash
# Installs Milkrun outside the checkout in each of its three ways. Each copy must then prove a plan with its own HiGHS,
# draw it and open its window, in an empty environment: no Go, no Python and no PATH.
set -euo pipefail
cd "$(dirname "$0")/../.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/home" "$scratch/tar"
version=$(sed -n 's/^Version = "\(.*\)"/\1/p' FyneApp.toml)

tar -C "$scratch/tar" --strip-components=1 -xzf dist/milkrun-"$version"-*.tar.gz
dpkg-deb --extract dist/milkrun_"$version"_*.deb "$scratch/deb"
make --silent install PREFIX="$scratch/prefix"

# Four stops on the axes and two to a vehicle: each route is 3 + 5 + 4 long.
cat >"$scratch/home/cross.csv" <<CSV
name,x,y,demand
Depot,0,0,0
East,3,0,1
North,0,4,1
West,-3,0,1
South,0,-4,1
CSV

# opens PROGRAM runs inside Xvfb, and succeeds once the program shows a window.
opens() {
	timeout -k 10 90 env -i HOME="$PWD" DISPLAY="$DISPLAY" XAUTHORITY="$XAUTHORITY" "$1" &
	timeout 60 xdotool search --sync --onlyvisible --name Milkrun >/dev/null
	local found=$?
	kill $!
	wait
	return $found
}

for root in "$scratch/tar" "$scratch/deb/usr" "$scratch/prefix"; do
	(
		cd "$scratch/home"
		rm -f routes.png
		env -i HOME="$PWD" "$root/bin/milkrun" --version | grep -F 'HiGHS 1.15.1' >/dev/null
		env -i HOME="$PWD" "$root/bin/milkrun" solve cross.csv --capacity 2 --method 2cf-m --textbook --quiet -o routes.png -o plan.json >/dev/null
		grep -Eq '"status": *"optimal"' plan.json
		grep -Eq '"cost": *24(\.0*)?,' plan.json
		test -s routes.png
		test -s "$root/share/doc/milkrun/copyright"
		xvfb-run --auto-servernum bash -c "$(declare -f opens); opens \"\$0\"" "$root/bin/milkrun"
	)
	echo "${root#"$scratch"/}: solves, draws and opens"
done

make --silent uninstall PREFIX="$scratch/prefix"
test -z "$(find "$scratch/prefix" -type f -iname '*milkrun*')"
