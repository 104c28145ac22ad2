#!/bin/sh
# Usage: jupyter.sh RESULTS COMMAND...
# Runs COMMAND with Jupyter and the GoNB kernel at hand, and with DDM_RESULTS naming the run in RESULTS.
# Once .tools/ is set up, nothing is written to the checkout.
set -eu
cd "$(dirname "$0")/.."

if [ ! -d "$1/raw" ]; then
	echo "$1 holds no run. Make one with make reproduce, or name one with RESULTS=results/NAME." >&2
	exit 1
fi
DDM_RESULTS=$(CDPATH='' cd "$1" && pwd)
shift

# Jupyter keeps its tokens in this folder, and refuses to start unless it can give them mode 0600. That fails on a
# Windows drive under WSL and on network shares, where the checkout or the home folder may be.
JUPYTER_RUNTIME_DIR=${JUPYTER_RUNTIME_DIR:-$(scripts/private.sh jupyter)}

trial=$(mktemp "${TMPDIR:-/tmp}/parallel-ddm.XXXXXX")
chmod +x "$trial"
"$trial" 2>/dev/null || runs=no
rm "$trial"
if [ "${runs:-}" = no ]; then
	echo "Cells are compiled into ${TMPDIR:-/tmp}, where no program may run. Set TMPDIR to another folder; in a container, use --tmpfs /tmp:exec." >&2
	exit 1
fi

# pip keeps only one core busy, so the kernel is built beside it.
[ -f .tools/prebuilt ] || scripts/tool.sh github.com/janpfeifer/gonb golang.org/x/tools/cmd/goimports &
scripts/venv.sh || { status=$?; kill $! 2>/dev/null || true; exit $status; }
wait $!

export DDM_RESULTS DDM_CHECKOUT="$PWD" PATH="$PWD/.tools/bin:$PWD/.tools/venv/bin:$PATH"
export JUPYTER_RUNTIME_DIR JUPYTER_PATH="$PWD/scripts/jupyter" IPYTHONDIR="$JUPYTER_RUNTIME_DIR/ipython"
export JUPYTER_DATA_DIR="$JUPYTER_RUNTIME_DIR/data" JUPYTER_CONFIG_DIR="$JUPYTER_RUNTIME_DIR/config"
unset JUPYTER_CONFIG_PATH PYTHONPATH
exec "$@"
