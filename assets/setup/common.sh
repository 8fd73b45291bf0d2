# Shared by the set-up scripts, which source it.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/milkrun-build
setup=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

say() { printf 'set-up: %s\n' "$*" >&2; }

fail() {
	say "$*"
	exit 1
}

have() { command -v "$1" >/dev/null 2>&1; }

# apt_install PACKAGE... installs those of the Debian packages that are missing, through sudo unless run by root.
apt_install() {
	local missing=() as_root=() name
	for name in "$@"; do
		[[ $(dpkg-query -W -f '${db:Status-Status}\n' "$name" 2>/dev/null) == installed* ]] || missing+=("$name")
	done
	((${#missing[@]})) || return 0
	if ((EUID != 0)); then
		have sudo || fail "as root, run: apt-get install ${missing[*]}"
		as_root=(sudo)
	fi
	say "installing system packages: ${missing[*]}"
	"${as_root[@]}" apt-get update -qq || say "some package lists could not be refreshed; trying with those at hand"
	"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y -qq -o DPkg::Lock::Timeout=120 --no-install-recommends "${missing[@]}" >&2
}

# fetch_wheel NAME PLATFORM... unpacks the wheel that NAME.txt pins into the cache, once, and prints the folder.
# The wheel is only an archive of native files, so one Python version is asked for whichever is installed.
fetch_wheel() {
	local name=$1 platforms=() platform folder scratch
	shift
	folder=$cache/$name-$(cksum <"$setup/$name.txt" | cut -d' ' -f1)-$1
	if [[ ! -d $folder ]]; then
		if ! python3 -m pip --version >/dev/null 2>&1; then
			have apt-get || fail "downloading $name needs Python 3 with pip"
			apt_install python3-pip || return
		fi
		for platform in "$@"; do platforms+=(--platform "$platform"); done
		say "downloading $(grep -o '^[a-z-]*==[0-9.]*' "$setup/$name.txt") and checking its hash"
		mkdir -p "$cache" && scratch=$(mktemp -d "$cache/download.XXXXXX") || return
		if ! python3 -m pip download --quiet --disable-pip-version-check --no-deps --only-binary=:all: \
			--implementation cp --python-version 3.12 "${platforms[@]}" \
			--require-hashes -r "$setup/$name.txt" -d "$scratch" >&2 ||
			! python3 -m zipfile -e "$scratch"/*.whl "$scratch/files"; then
			rm -rf "$scratch"
			fail "could not download $name"
		fi
		[[ -d $folder ]] || mv "$scratch/files" "$folder"
		rm -rf "$scratch"
	fi
	printf '%s\n' "$folder"
}
