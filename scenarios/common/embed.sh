#!/bin/sh
# embed.sh FILE NAME: prints C that defines NAME, an rtic_fom_module with the file's content.
set -eu
bytes=$(od -An -v -tx1 "$1")
cat <<END
#include <rtic/rtic.h>
static const unsigned char content[] = {
$(printf '%s\n' "$bytes" | sed 's/ \(..\)/0x\1,/g')
};
const rtic_fom_module $2 = {"$(basename "$1")", {content, sizeof content}};
END
