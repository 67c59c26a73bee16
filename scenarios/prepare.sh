# shellcheck shell=bash
# Sourced by the run scripts, to install what is missing and to build. Everything here talks on standard error only.

project_root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)

project_packages=(
    gcc g++ libc6-dev meson ninja-build pkg-config python3
    check libevent-dev libinih-dev libjansson-dev libprotobuf-c-dev libssl-dev libxml2-dev libzip-dev zlib1g-dev
    protobuf-c-compiler
)

say() {
    printf '%s\n' "$*" >&2
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) && return
    say "$output"
    return 1
}

is_installed() {
    dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

# install_packages [NAME...]: installs whichever are missing of the named Debian packages and the project's own.
# shellcheck disable=SC2120 # The names are optional.
install_packages() {
    local package missing=() as_root=()
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        say "There is no apt here, so nothing is installed for you. If the build fails, install the equivalents of" \
            "these Debian packages: ${project_packages[*]} $*"
        return 0
    fi
    for package in "${project_packages[@]}" "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    if (($(id -u) != 0)); then
        if ! command -v sudo >/dev/null; then
            say "Packages are missing, and there is no sudo to install them with. As root, run:"
            say "    apt-get update && apt-get install ${missing[*]}"
            return 1
        fi
        as_root=(sudo)
    fi
    say "Installing missing packages${as_root[*]:+ through sudo}: ${missing[*]}"
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=120)
    # One unreachable source fails the update, though the others may well have all that is needed.
    quietly "${apt[@]}" update </dev/null || say "apt-get update failed; trying with the package lists as they are."
    if ! quietly "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" </dev/null; then
        say "Could not install: ${missing[*]}"
        return 1
    fi
}

# Meson does not look again by itself for an optional library that was missing.
nats_came_later() {
    pkg-config --exists libnats 2>/dev/null && grep -q 'nats/absent\.c' "$1/build.ninja" &&
        meson introspect --buildoptions --indent "$1" | grep -A1 '"name": "nats"' | grep -q '"auto"'
}

configure_and_compile() {
    local directory=$1
    shift
    if [[ ! -f $directory/build.ninja ]]; then
        say "Building in $directory; the first time takes a minute or so."
        quietly meson setup "$@" "$directory" "$project_root" || return
    elif (($# > 0)); then
        quietly meson configure "$@" "$directory" || return
    fi
    if nats_came_later "$directory"; then
        quietly meson setup --reconfigure "$directory" "$project_root" || return
    fi
    quietly ninja -C "$directory" "${build_target:-all}"
}

# build_project [BUILD_DIR [MESON_OPTION...]]: a relative BUILD_DIR starts at the project's root; the default is build.
# Builds $build_target if that is set, and otherwise everything.
build_project() {
    local directory=${1:-build}
    (($# == 0)) || shift
    [[ $directory == /* ]] || directory=$project_root/$directory
    mkdir -p "$directory" || return
    # Two scripts may be started at once, and must not build over each other.
    if ! (flock 9 && configure_and_compile "$directory" "$@") 9>"$directory/.lock"; then
        say "The build in $directory failed."
        return 1
    fi
}
