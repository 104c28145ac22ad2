#!/bin/sh
# Usage: cross-check.sh OS/ARCH...
# Type-checks all three modules and their tests for each target. Compiling them
# would take five times as long, most of it for the standard library and gonum.
set -eu
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM

# Unlike go vet, this one of its analysers reads the dependencies from source when it runs alone. It fails on any type error.
scripts/tool.sh golang.org/x/tools/go/analysis/passes/lostcancel/cmd/lostcancel

export GOWORK="$scratch/go.work"
go work init "$PWD" "$PWD/experiments/peers" "$PWD/experiments/examples/go"
for target; do
	GOOS=${target%/*} GOARCH=${target#*/} .tools/bin/lostcancel work
	echo "The code type-checks for $target."
done
