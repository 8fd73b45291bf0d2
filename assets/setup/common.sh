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

# fetch NAME KIND PIP-OPTION... unpacks the archive that NAME.txt pins into the cache, once, and prints the folder.
fetch() {
	local name=$1 folder scratch
	folder=$cache/$name-$(cksum <"$setup/$name.txt" | cut -d' ' -f1)-$2
	shift 2
	if [[ ! -d $folder ]]; then
		if ! python3 -m pip --version >/dev/null 2>&1; then
			have apt-get || fail "downloading $name needs Python 3 with pip"
			apt_install python3-pip || return
		fi
		say "downloading $(grep -o '^[a-z-]*==[0-9.]*' "$setup/$name.txt") and checking its hash"
		mkdir -p "$cache" && scratch=$(mktemp -d "$cache/download.XXXXXX") || return
		if ! python3 -m pip download --quiet --disable-pip-version-check --no-deps "$@" \
			--require-hashes -r "$setup/$name.txt" -d "$scratch" >&2 || ! unpack "$scratch"/* "$scratch/files"; then
			rm -rf "$scratch"
			fail "could not download $name"
		fi
		[[ -d $folder ]] || mv "$scratch/files" "$folder"
		rm -rf "$scratch"
	fi
	printf '%s\n' "$folder"
}

unpack() {
	case $1 in
	*.whl) python3 -m zipfile -e "$1" "$2" ;;
	*) mkdir "$2" && tar -C "$2" --strip-components=1 -xzf "$1" ;;
	esac
}

# fetch_wheel NAME PLATFORM... is fetch for a wheel. That is only an archive of native files, so one Python version is
# asked for whichever is installed.
fetch_wheel() {
	local name=$1 platforms=("${@:2}")
	fetch "$name" "$2" --only-binary=:all: --implementation cp --python-version 3.12 "${platforms[@]/#/--platform=}"
}
