#!/bin/bash
# symbols.sh HEADERS STATIC SHARED: each library defines the functions that the headers declare, and nothing else.
set -euo pipefail

declared() {
    cat "$1"/*.h | tr '\n' ' ' | grep -oE 'RTIC_API [a-z][^(;]*\(' | grep -oE 'rtic_[a-z0-9_]+\($' | tr -d '(' | sort
}

defined() {
    nm --defined-only "$@" | awk 'NF == 3 { print $3 }' | sort
}

declared "$1" | grep -x rtic_tick >/dev/null
diff <(declared "$1") <(defined --extern-only "$2")
diff <(declared "$1") <(defined --dynamic "$3")
