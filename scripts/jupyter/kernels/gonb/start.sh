#!/usr/bin/env bash
# Usage: start.sh CONNECTION_FILE
# Starts GoNB, with the checkout's packages at hand and bin/go in front of the go command.
set -eu

DDM_GO=$(command -v go)
GOFLAGS="-ldflags=-s $(go env GOFLAGS)" # every cell is linked anew, which is faster without symbols and debugging data
PATH=$(dirname "$0")/bin:$PATH
export DDM_GO PATH GOFLAGS

# At each start, GoNB tries out its log with four lines, one of which reads as an error.
exec gonb --kernel "$1" --raw_error --go_work="$DDM_CHECKOUT" \
	2> >(grep --line-buffered -Ev ' main\.go:[0-9]+\] .* (Logging to extra logger configured|(Info|Warning|Error) message)$' >&2)
