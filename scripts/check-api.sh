#!/bin/sh
# Usage: check-api.sh COMMIT...
# Fails if a program that compiles against one of the commits might not compile against this tree.
set -eu
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM

scripts/tool.sh golang.org/x/exp/cmd/apidiff
tool=$PWD/.tools/bin/apidiff
module=$(go list -m)

# apidiff names each internal package that it passes over on standard error.
apidiff() { "$tool" -m "$@" 2>"$scratch/log" || { cat "$scratch/log" >&2; exit 1; }; }

apidiff -w "$scratch/now.api" "$module"
status=0
for commit; do
	if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
		echo "Commit $commit is not in this checkout's history. The check needs a full git clone." >&2
		exit 1
	fi
	rm -rf "$scratch/released"
	mkdir "$scratch/released"
	git archive "$commit" | tar -x -C "$scratch/released"
	(cd "$scratch/released" && apidiff -w ../released.api "$module")

	# apidiff exits with 0 whatever it finds.
	apidiff -incompatible "$scratch/released.api" "$scratch/now.api" >"$scratch/breaks"
	if [ -s "$scratch/breaks" ]; then
		echo "These changes break programs written against $commit:" >&2
		cat "$scratch/breaks" >&2
		status=1
	else
		echo "The Go API is compatible with $commit."
	fi
done
exit $status
