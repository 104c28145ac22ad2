#!/bin/sh
# Usage: report.sh RESULTS REFERENCE ONLY
# What follows the measuring in `make reproduce`. The verdicts come last, and come even if a notebook fails.
set -u
cd "$(dirname "$0")/.." || exit
trap 'exit 130' INT

notebooks=0
if [ -n "$3" ]; then
	echo "The notebooks were not run, since ONLY is set. To run them anyway: make notebooks RESULTS=$1" >&2
else
	scripts/jupyter.sh "$1" python scripts/notebooks.py --out "$1/notebooks" || notebooks=$?
fi
if [ $notebooks = 3 ]; then
	echo "The notebooks were not run. With Python in place, run: make notebooks RESULTS=$1" >&2
	notebooks=0
fi

scripts/analyse.sh "$1" "$2" "$3" || exit
if [ $notebooks != 0 ]; then
	echo "The notebooks failed (see above). To try them again, run: make notebooks RESULTS=$1" >&2
fi
exit $notebooks
