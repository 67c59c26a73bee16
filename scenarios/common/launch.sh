# shellcheck shell=bash
# The body of scenarios/run and bench/run.

# shellcheck source=scenarios/prepare.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../prepare.sh"

wants_json=false

# give_up STATUS REASON
give_up() {
    say "$2"
    if $wants_json; then
        printf '{"ok": false, "error": "%s"}\n' "$(printf '%s' "$2" | LC_ALL=C tr -c ' -~' '?' | sed 's/["\\]/\\&/g')"
    fi
    exit "$1"
}

# read_catalog FOLDER: prints its lines of name, program and summary.
read_catalog() {
    grep -Ev '^(#|$)' "$project_root/$1/catalog"
}

list_programs() {
    local name summary names=
    printf 'Usage: %s/run NAME [OPTION...]\n\n' "$1"
    while read -r name _ summary; do
        printf '  %-17s%s\n' "$name" "$summary"
        names+="${names:+, }\"$name\""
    done <<<"$(read_catalog "$1")"
    printf '\n%s/run NAME --help lists the options of one.\n' "$1"
    if $wants_json; then
        printf '{"ok": true, "names": [%s]}\n' "$names"
    fi
}

# find_program FOLDER NAME: prints its path in the folder's part of the build directory.
find_program() {
    local name program
    while read -r name program _; do
        [[ $name == "${2%/}" ]] && printf '%s\n' "$program" && return
    done <<<"$(read_catalog "$1")"
    return 1
}

# launch FOLDER [NAME] [OPTION...]
launch() {
    local folder=$1 argument program build=${RTID_BUILD_DIR:-} options=()
    shift
    for argument in "$@"; do
        [[ $argument != --json ]] || wants_json=true
    done
    while [[ ${1:-} == --json || ${1:-} == --help || ${1:-} == -h ]]; do
        options+=("$1")
        shift
    done
    if (($# == 0)); then
        list_programs "$folder"
        return
    fi
    program=$(find_program "$folder" "$1") ||
        give_up 2 "$folder/run: there is no \"$1\". Name one of these first: $(read_catalog "$folder" | cut -d' ' -f1 | xargs)"
    shift

    trap 'give_up 130 "$folder/run: interrupted"' INT
    trap 'give_up 143 "$folder/run: interrupted"' TERM
    if [[ -z $build ]]; then
        build=$project_root/build
        local list=$project_root/$folder/${program%/*}/packages packages=()
        [[ ! -f $list ]] || mapfile -t packages <"$list"
        install_packages "${packages[@]}" || give_up 1 "$folder/run: packages are missing"
        build_target=programs build_project "$build" || give_up 1 "$folder/run: the build failed"
    fi
    [[ -x $build/$folder/$program ]] || give_up 1 "$folder/run: $build/$folder/$program has not been built"
    exec "$build/$folder/$program" "${options[@]}" "$@"
}
