#!/usr/bin/env bash
# Prints a folder that holds highs.dll and its licences, after building them into the cache if they are not there.
#
# The ready-made libraries for Windows need Microsoft's C++ runtime, which a bare Windows lacks and which only those
# with a licence for Visual Studio may pass on. This one has GCC's runtime inside.
set -euo pipefail
source "$(dirname "$0")/common.sh"

folder=$cache/highs-windows-$(cat "$setup/highs-source.txt" "$0" | cksum | cut -d' ' -f1)

# Reading headers is much of the work, so the files of each part are compiled as one. What no search spends time in is not
# optimised, and comes last: of a template that several parts hold, the linker keeps the first.
parts=(
	'-O2 mip/*.cpp parallel/*.cpp'
	'-O2 simplex/*.cpp util/*.cpp'
	'-O2 presolve/*.cpp'
	'-O2 ipm/ipx/*.cc'
	'-O2 ipm/basiclu/*.c'
	'-O1 lp_data/*.cpp model/*.cpp interfaces/*.cpp'
	'-O0 *.cpp ../extern/*.cpp io/[HL]*.cpp io/Filereader?*.cpp qpsolver/*.cpp test_kkt/*.cpp'
	'-O0 ipm/*.cpp ipm/hipo/*/*.cpp pdlp/*.cpp pdlp/hipdlp/*.cc'
	'-O0 pdlp/cupdlp/*.c'
	'-O0 io/Filereader.cpp'
	'-O0 io/filereaderlp/*.cpp'
)

# compile NUMBER 'LEVEL PATTERN...'
compile() {
	local level=${2%% *} language=(c++ -std=c++11)
	[[ $2 != *.c ]] || language=(c)
	printf '#include "%s"\n' ${2#* } |
		x86_64-w64-mingw32-gcc-posix -x "${language[@]}" - -c -o "$build/$((100 + $1)).o" "$level" -w -mpopcnt -Wa,-mbig-obj -pipe \
			-DNDEBUG -DHIGHS_EXTRAS_VERSION="\"$version\"" -I "$build" -I ../extern $(find . -type d -printf '-I %p ')
}

if [[ ! -d $folder ]]; then
	cd "$(fetch highs-source source --no-binary highspy)/highs"
	say "building HiGHS for Windows, which takes a few minutes once"
	build=$(mktemp -d "$cache/build.XXXXXX")
	trap 'rm -rf "$build"' EXIT
	source ../Version.txt
	version=$HIGHS_MAJOR.$HIGHS_MINOR.$HIGHS_PATCH
	printf '#define %s\n' FAST_BUILD CUPDLP_CPU HIGHS_HAVE_MM_PAUSE HIGHS_HAVE_BUILTIN_CLZ 'CMAKE_BUILD_TYPE "Release"' 'HIGHS_GITHASH "n/a"' \
		"HIGHS_VERSION_MAJOR $HIGHS_MAJOR" "HIGHS_VERSION_MINOR $HIGHS_MINOR" "HIGHS_VERSION_PATCH $HIGHS_PATCH" >"$build/HConfig.h"
	export -f compile
	export build version
	for i in "${!parts[@]}"; do printf '%s\0' "$i" "${parts[i]}"; done | xargs -0 -n 2 -P "$(nproc)" bash -c 'compile "$@"' -
	mkdir "$build/done"
	echo '{ global: Highs_*; local: *; };' >"$build/exports"
	x86_64-w64-mingw32-g++-posix -shared -static -s -Wl,--version-script="$build/exports" -o "$build/done/highs.dll" "$build"/*.o
	cat ../{LICENSE.txt,THIRD_PARTY_NOTICES.md,extern/pdqsort/license.txt} >"$build/done/HiGHS-licence.txt"
	mv "$build/done" "$folder"
fi
echo "$folder"
