#!/bin/sh
# The image's go command. Go must be able to write to its build cache, and the image may be read-only.
# So each user gets a temporary cache that starts as links to the image's.
set -eu

warm=/var/cache/go-build
if [ -z "${GOCACHE:-}" ]; then
	GOCACHE=$(/artifact/scripts/private.sh go)/$(cat $warm/id)
	export GOCACHE
	if [ ! -d "$GOCACHE" ]; then
		new=$(mktemp -d "$GOCACHE.XXXXXX")
		# Go rewrites the small index entries in place, so those are copied.
		(cd $warm && cp -rs $warm/??/ "$new" && cp --remove-destination --preserve=timestamps --parents -- ??/*-a "$new")
		mv -T "$new" "$GOCACHE" 2>/dev/null || rm -rf "$new" # another go command was first
	fi
fi
exec /usr/local/go/bin/go "$@"
