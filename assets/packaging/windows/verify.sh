#!/usr/bin/env bash
# usage: verify.sh VERSION, on a display and with Go set up to build for Windows
# Installs the Windows packages in a new Wine prefix, works with them as a planner would, runs the tests that are written
# for Windows, and removes them again.
set -Eeuo pipefail
cd "$(dirname "$0")/../../.."

checkout=$PWD package=$PWD/dist/milkrun-$1-windows-amd64
scratch=$(mktemp -d)
export WINEPREFIX=$scratch/prefix WINEARCH=win64 WINEDEBUG=-all LC_ALL=C.UTF-8
# No downloads, nothing on the Linux desktop, and no dialog that waits after a crash. No game pads either: Wine's thread for
# them may run on after GLFW has unloaded its code.
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winedbg.exe,xinput1_1,xinput1_2,xinput1_3,xinput1_4,xinput9_1_0='
unset MILKRUN_HIGHS
trap 'wineserver --kill || true; rm -rf "$scratch"' EXIT
trap 'echo "$0: line $LINENO failed: $BASH_COMMAND" >&2' ERR

mkdir "$WINEPREFIX"
wineboot --init >/dev/null 2>&1
drive=$WINEPREFIX/drive_c
# Go's runtime needs one function that Wine 8 lacks and every Windows 10 has.
if [[ ! -e $drive/windows/system32/bcryptprimitives.dll ]]; then
	"$CC" -shared -x c - -o "$drive/windows/system32/bcryptprimitives.dll" -ladvapi32 <<-C
		#include <windows.h>
		#include <ntsecapi.h>
		__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return RtlGenRandom(data, size); }
	C
fi

# The work is in a folder with spaces and accents, which is also drive P: and a share on a network.
work="$scratch/Tournées d'été"
mkdir -p "$work" "$WINEPREFIX/dosdevices/unc/office"
ln -s "$work" "$WINEPREFIX/dosdevices/p:"
ln -s "$work" "$WINEPREFIX/dosdevices/unc/office/plans"
cd "$work"
# Four stops on the axes and two to a vehicle: each route is 3 + 5 + 4 long.
printf '%s\r\n' name,x,y,demand Dépôt,0,0,0 Łódź,3,0,1 North,0,4,1 West,-3,0,1 South,0,-4,1 >"croisée.csv"
awk 'BEGIN { print "x,y,demand"; for (i = 0; i < 300; i++) print i * 37 % 101 "," i * 59 % 103 "," (i ? 1 + i % 9 : 0) }' >city.csv

# proves PROGRAM FILE FLAG... expects the optimum of the cross.
proves() {
	wine "$1" solve "${@:2}" --capacity 2 --quiet --json >plan.json
	grep -q '"status": "optimal"' plan.json
	grep -q '"cost": 24,' plan.json
}

# exits STATUS ARGUMENT... expects that status of the installed program.
exits() {
	local status=0
	wine "$program" "${@:2}" --quiet >/dev/null || status=$?
	((status == $1))
}

# traces lists the files and the registry's lines that speak of Milkrun.
traces() {
	find "$drive" -iname '*milkrun*'
	wine reg query 'HKCU\Software' /s | grep -i milkrun || true
}

# await COMMAND... tries for a minute.
await() {
	local until=$((SECONDS + 60))
	until "$@"; do
		((SECONDS < until)) || return 1
		sleep 0.3
	done
}

shown() { window=$(xdotool search --onlyvisible --name "$1" | tail -n 1) && [[ -n $window ]]; }

# closes KEY... presses keys in the window, which a busy one may miss, and tells whether the last job has ended.
closes() {
	xdotool windowfocus "$window" key --delay 200 "$@" sleep 0.5 2>/dev/null
	! kill -0 $! 2>/dev/null
}

unzip -q "$package.zip"
needed=$(x86_64-w64-mingw32-objdump -p milkrun-*/*.{exe,dll} | awk '/DLL Name/ { print tolower($3) }' | sort -u)
if grep -Ev '^(advapi32|gdi32|kernel32|msvcrt|opengl32|shell32|user32)\.dll$' <<<"$needed"; then
	echo "A bare Windows may lack the libraries above." >&2
	exit 1
fi

# Wine keeps to one display until it is ended, and this one has no OpenGL.
apologises() {
	timeout 90 wine milkrun-*/milkrunw.exe 2>/dev/null &
	await shown 'Milkrun cannot open' && await closes Return
	wait $!
	(($? == 1)) && wineserver --wait
}
wineserver --wait
xvfb-run --auto-servernum -s '-extension GLX -screen 0 800x600x24' bash -c "$(declare -f await shown closes apologises); apologises"
wineserver --persistent
proves milkrun-*/milkrun.exe croisée.csv --method 2cf-m --textbook
echo "zip: needs only what Windows has, solves, and says when there is no OpenGL"

wine "$package-setup.exe" /S
program=$(echo "$drive"/users/*/AppData/Local/Programs/Milkrun/milkrun.exe)
test -f "$drive"/users/*/AppData/Roaming/Microsoft/Windows/Start\ Menu/Programs/Milkrun.lnk
wine "$program" --version | grep -F 'HiGHS 1.15.1' >/dev/null
proves "$program" 'P:\croisée.csv' -o 'P:\carte à voir.png' --report '\\office\plans\rapport.pdf' -o tournées.xlsx
proves "$program" '\\office\plans\croisée.csv' --method 2cf-m --textbook -o tournées.xlsx
[[ $(head -c 4 'carte à voir.png') == ?PNG && $(head -c 4 rapport.pdf) == %PDF ]]
unzip -p tournées.xlsx | grep -F Łódź >/dev/null
wine "$program" solve croisée.csv --capacity 2 --quiet | grep -F Łódź >/dev/null
exits 3 solve croisée.csv --capacity 1 --vehicles 1
proves "$program" croisée.csv --certificate 'P:\preuve écrite.proof'
exits 0 verify croisée.csv 'preuve écrite.proof' --capacity 2
exits 3 verify croisée.csv 'preuve écrite.proof' --capacity 3
timeout 30 wine "$program" solve city.csv --capacity 100 --time-limit 3s --quiet --json >plan.json
grep -q '"status": "feasible"' plan.json
grep -Eq '^  "seconds": [2-5][.,]' plan.json
wine "$program" solve city.csv --capacity 100 --time-limit 2m --json >plan.json 2>progress.txt &
await grep -qs ' best ' progress.txt
kill -INT $! # which Wine passes on as Ctrl-C
wait $!
grep -Eq '^  "seconds": [1-5]?[0-9][.,]' plan.json
echo "installer: proves, certifies, writes, and stops on time and on Ctrl-C"

MILKRUN_INSTALLED=$(winepath -w "$program") MILKRUN_HIGHS=$(winepath -w "${program%/*}") \
	go test -C "$checkout" -count=1 -vet=off -timeout 5m -exec wine -run OnWindows ./app/internal/system ./app/internal/cli

cp "$checkout/assets/samples/1-milk-round.milkrun" journée.milkrun
# Windows lays the user's file types over the machine's, and Wine reads only the latter.
for key in .milkrun Milkrun.Scenario; do wine reg copy "HKCU\\Software\\Classes\\$key" "HKCR\\$key" /s /f >/dev/null; done
timeout 150 wine start /wait 'P:\journée.milkrun' &
await shown 'journ.*milkrun'
solves() {
	xdotool windowfocus "$window" key ctrl+Return sleep 1 key ctrl+s sleep 0.5
	grep -q '"status": "optimal"' journée.milkrun
}
await solves
await closes Escape ctrl+s ctrl+q
wait $!
echo "window: opens on a double click, solves and saves"

wine "${program%/*}/uninstall.exe" /S
clean() { [[ -z $(traces) ]]; }
await clean || { traces && false; }
echo "uninstaller: leaves nothing"
