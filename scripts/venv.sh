#!/bin/sh
# Sets up .tools/venv from the lock file, unless it is there already. Exit status 3 means that there is no usable Python.
set -eu
cd "$(dirname "$0")/.."

venv=.tools/venv
lock=scripts/requirements.lock

# A venv holds absolute paths, so it is stale after the checkout moves.
stamp="$(pwd -P) $(cksum <$lock)"
if [ "$(cat $venv/stamp 2>/dev/null)" = "$stamp" ] && $venv/bin/python -c '' 2>/dev/null; then
	exit 0
fi

python=
problem="${PYTHON:-python3} was not found"
for candidate in "${PYTHON:-python3}" python3.14 python3.13 python3.12 python3.11; do
	if ! version=$("$candidate" --version 2>&1); then
		:
	elif ! "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
		problem="$candidate is $version"
	elif ! "$candidate" -c 'import ensurepip, venv' 2>/dev/null; then
		problem="$candidate ($version) lacks the venv module"
	else
		python=$candidate
	fi
	if [ -n "$python${PYTHON:-}" ]; then
		break
	fi
done

if [ -z "$python" ]; then
	cat >&2 <<END
The notebooks and the PDF report need Python 3.11 or later with its venv module, but $problem.
  Debian, Ubuntu:  sudo apt-get install python3-venv
  macOS:           brew install python
  one you have:    add PYTHON=/path/to/python3 to the make command
  none at all:     make docker-reproduce
END
	exit 3
fi

echo "Installing JupyterLab, nbconvert and Typst into $venv with $version; this happens once." >&2
rm -rf $venv
"$python" -m venv $venv
# Wheels only: building a package from source would fetch build tools that the lock does not pin.
$venv/bin/python -m pip install --quiet --disable-pip-version-check --require-hashes --only-binary :all: -r $lock || {
	echo "pip failed. It needs the network, and on Linux its wheels need glibc 2.28 or later. make docker-reproduce brings its own." >&2
	exit 1
}
echo "$stamp" >$venv/stamp
