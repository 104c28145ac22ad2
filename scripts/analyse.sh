#!/bin/sh
# Usage: analyse.sh RESULTS REFERENCE [ONLY [FLAG...]]
# Analyses a run, beside the reference run if that is there and is another one.
set -eu
cd "$(dirname "$0")/.."

results=$1 reference=$2 only=${3-}
shift $(($# < 3 ? 2 : 3))
if [ -n "$only" ]; then
	set -- --only "$only" "$@"
fi
if [ -d "$reference/raw" ] && [ ! -f "$results/compare.json" ] && [ ! "$results" -ef "$reference" ]; then
	set -- --reference "$reference" "$@"
fi
exec .tools/bin/analyse "$results" "$@"
