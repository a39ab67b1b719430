# shellcheck shell=bash
# What the scripts share: finding the project, installing packages, and building.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# shellcheck disable=SC2034 # for the scripts that read this file
build_packages=(gcc libc6-dev meson ninja-build pkg-config scdoc
	libev-dev libyaml-dev libsystemd-dev libjansson-dev libxml2-dev libncurses-dev libpcap-dev)

# For a script that defines usage().
wrong_usage() {
	usage >&2
	exit 2
}

as_root() {
	if ((EUID == 0)); then
		"$@"
	else
		sudo "$@"
	fi
}

# Installs those of the named Debian packages that are missing.
need() {
	local package missing=()

	if ! command -v dpkg-query >/dev/null; then
		echo "This is not Debian, so install the equivalents yourself: $*" >&2
		return
	fi
	for package; do
		[[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
			missing+=("$package")
	done
	((${#missing[@]})) || return 0
	echo "Installing ${missing[*]}" >&2
	as_root apt-get -qq update
	as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get -qq install --no-install-recommends "${missing[@]}" >/dev/null
}

# build FOLDER [MESON OPTION...]: prints the compiler's output only if it fails.
build() {
	local folder=$1 output
	shift

	echo "Building in ${folder#"$root"/}" >&2
	if [[ ! -f $folder/build.ninja ]]; then
		output=$(meson setup "$folder" "$root" "$@" 2>&1)
	elif (($#)); then
		output=$(meson configure "$folder" "$@" 2>&1)
	fi && output=$(ninja -C "$folder" 2>&1) && return
	echo "$output" >&2
	return 1
}

use_programs_of() {
	PATH=$1/daemon:$1/tools/ctl:$1/tools/sim:$PATH
}
