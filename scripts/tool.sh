#!/bin/sh
# Usage: tool.sh PACKAGE...
# Builds tools into .tools/, at the versions that the modules in scripts/tools pin.
set -eu
cd "$(dirname "$0")/tools"

# GoNB starts gopls whenever it finds it, so that has a folder which only the lab puts on the PATH.
if [ "$1" = golang.org/x/tools/gopls ]; then
	exec go -C gopls build -ldflags=-s -o ../../../.tools/lab/ "$@"
fi
exec go build -ldflags=-s -o ../../.tools/bin/ "$@"
