#!/bin/sh
# write_manual.sh TEMPLATE RTID: the manual page, with the options as rtid itself describes them.
set -eu
help=$("$2" --help)
sed '/^@options@$/,$d' "$1"
printf '%s\n' "$help" | sed -n '/^  /{ /^  or:/d; s/^  //; s/\\/\\e/g; s/-/\\-/g; p; }'
sed '1,/^@options@$/d' "$1"
