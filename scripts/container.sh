#!/bin/sh
# Usage: container.sh engine | build | offline COMMAND... | serve PORT COMMAND...
# Names the engine, builds the image, or runs a command in it with results/ shared and owned by the caller.
# docs/docker.md describes ENGINE and the CONTAINER_ variables.
set -eu
cd "$(dirname "$0")/.."

image=${CONTAINER_IMAGE:-parallel-ddm}
volume=$PWD/results:/artifact/results:z

fail() {
	printf '%s\n' "$@" >&2
	exit 1
}

# A client can be installed with no engine behind it, so each is asked whether it works.
choose_engine() {
	refusals=
	for engine in docker podman; do
		command -v $engine >/dev/null || continue
		if refusal=$($engine info 2>&1 >/dev/null); then
			[ -z "$refusals" ] || echo "Using $engine, since docker does not answer." >&2
			return
		fi
		refusals="$refusals$engine info: $refusal
"
	done
	[ -n "$refusals" ] || fail "Neither docker nor podman is installed. With Go installed, make reproduce needs neither."
	fail "${refusals}No container engine answers. Start one, or use make reproduce, which needs only Go."
}

# shellcheck disable=SC2012 # stat's flags differ between Linux and macOS
owner() { ls -dn "$1" | awk '{ print $3 }'; }

# Most engines keep user ids as they are. Rootless ones, and Docker Desktop for Linux, map the container's root to
# the caller, and not all of them say so. So each id writes a file, and the one whose file is the caller's is chosen.
choose_user() {
	probe=$(mktemp -d results/.probe.XXXXXX) ||
		fail "You cannot write to results/. If an earlier run left it to root: sudo chown -R $(id -u) results"
	trap 'rm -rf "$probe"' EXIT
	trap 'exit 130' INT TERM
	refusals=
	for user in "$(id -u):$(id -g)" 0:0; do
		file=$probe/${user%:*}
		# shellcheck disable=SC2086 # a list of words
		if ! refusal=$("$engine" run --rm --user "$user" --volume "$volume" ${CONTAINER_RUN_ARGS:-} --network none \
			"$image" touch "$file" 2>&1); then
			:
		elif [ ! -e "$file" ]; then
			refusal="its file did not appear in results/; the engine may be on another machine"
		elif [ "$(owner "$file")" != "$(owner "$probe")" ]; then
			refusal="its file belongs to user $(owner "$file")"
		else
			rm -rf "$probe"
			return
		fi
		refusals="${refusals}--user $user: $refusal
"
	done
	fail "${refusals}The container could not write files of yours into results/. To name its user yourself, add CONTAINER_USER=UID:GID."
}

# Rootless engines refuse --cpuset-cpus by default, and an engine need not pass on its own affinity mask.
taskset=${CONTAINER_CPUS:+taskset --cpu-list $CONTAINER_CPUS}

mode=${1:-}
# shellcheck disable=SC2086 # $taskset is a list of words
case $mode in
engine | build) ;;
offline)
	shift
	set -- --network none "$image" $taskset "$@"
	;;
serve)
	port=$2
	shift 2
	set -- --publish "127.0.0.1:$port:$port" "$image" $taskset "$@"
	;;
*)
	echo "usage: $0 engine | build | offline COMMAND... | serve PORT COMMAND..." >&2
	exit 2
	;;
esac

engine=${ENGINE:-}
[ -n "$engine" ] || choose_engine

if [ "$mode" = engine ]; then
	echo "$engine"
	exit
elif [ "$mode" = build ]; then
	# shellcheck disable=SC2086 # a list of words
	exec "$engine" build --build-arg "COMMIT=$(scripts/commit.sh)" ${CONTAINER_BUILD_ARGS:-} --tag "$image" .
fi

mkdir -p results
user=${CONTAINER_USER:-}
[ -n "$user" ] || choose_user

if [ -t 0 ] && [ -t 1 ]; then
	set -- --interactive --tty "$@"
fi
# shellcheck disable=SC2086 # a list of words
exec "$engine" run --rm --user "$user" --volume "$volume" ${CONTAINER_RUN_ARGS:-} "$@"
