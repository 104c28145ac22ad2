#!/bin/sh
# Usage: private.sh NAME
# Prints a temporary folder that only this user can write to, and makes it if need be. It is the same one each time.
set -eu

user=$(id -u)
folder=${TMPDIR:-/tmp}/parallel-ddm-$1-$user
[ -e "$folder" ] || mkdir -m 700 "$folder" 2>/dev/null || true
if [ ! -e "$folder" ]; then
	echo "Cannot make $folder. Set TMPDIR to a folder that you can write to; in a container, add --tmpfs /tmp:exec." >&2
	exit 1
fi
if [ -z "$(find "$folder" -prune -type d -user "$user" ! -perm -g=w ! -perm -o=w)" ]; then
	echo "$folder is not a private folder of yours. Remove it, or set TMPDIR to another folder." >&2
	exit 1
fi
echo "$folder"
