#!/usr/bin/env bash
# Prints a folder that holds highs.dll and its licences, after building them into the cache if they are not there.
#
# The ready-made libraries for Windows need Microsoft's C++ runtime, which a bare Windows lacks and which only those
# with a licence for Visual Studio may pass on. This one has GCC's runtime inside.
set -euo pipefail
source "$(dirname "$0")/common.sh"

options=(
	-DCMAKE_SYSTEM_NAME=Windows -DCMAKE_SYSTEM_PROCESSOR=AMD64 -DCMAKE_RC_COMPILER=x86_64-w64-mingw32-windres
	-DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc-posix -DCMAKE_CXX_COMPILER=x86_64-w64-mingw32-g++-posix
	-DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE='-O2 -DNDEBUG' -DCMAKE_SHARED_LINKER_FLAGS='-static -s'
	-DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_UNIQUE_ID=HIGHS_UNITY_ID
	-DCMAKE_INTERPROCEDURAL_OPTIMIZATION=OFF -DBUILD_SHARED_LIBS=ON -DBUILD_SHARED_EXTRAS_LIB=OFF
	-DBUILD_CXX_EXE=OFF -DBUILD_TESTING=OFF -DBUILD_EXAMPLES=OFF -DZLIB=OFF
)
folder=$cache/highs-windows-$(cksum <<<"$(<"$setup/highs-source.txt") ${options[*]}" | cut -d' ' -f1)

if [[ ! -f $folder/highs.dll ]]; then
	source=$(fetch highs-source source --no-binary highspy)
	say "building HiGHS for Windows, which takes a few minutes once"
	mkdir -p "$folder" "$source/app"
	touch "$source"/{app/CMakeLists.txt,highs.pc.in} # The archive leaves out these, which the library does not need.
	if ! { cmake -S "$source" -B "$folder/build" -G Ninja "${options[@]}" &&
		cmake --build "$folder/build" --target highs --parallel "${JOBS:-$(nproc)}"; } >"$folder/log" 2>&1; then
		tail -n 30 "$folder/log" >&2
		fail "could not build HiGHS; $folder/log has the rest"
	fi
	cat "$source"/{LICENSE.txt,THIRD_PARTY_NOTICES.md} >"$folder/HiGHS-licence.txt"
	mv "$(find "$folder/build" -name '*highs.dll')" "$folder/highs.dll"
	rm -rf "$folder/build"
fi
echo "$folder"
