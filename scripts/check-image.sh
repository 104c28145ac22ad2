#!/bin/sh
# Tries the Dockerfile where no image can be pulled, on a stand-in for its base, through the docker- targets and with
# whichever engine answers. See docs/docker.md.
set -eu
cd "$(dirname "$0")/.."

base=localhost/parallel-ddm-stand-in:2
image=localhost/parallel-ddm-check
lab=parallel-ddm-check-lab
port=${PORT:-8888}
stranger=12345 # a user whom the image does not know
memory_limit=2147483648
read_only="--read-only --tmpfs /tmp:exec"
bundle=/etc/ssl/host-bundle.crt

# What the recipes of golang:bookworm and of its own bases add to Debian 12.
packages=ca-certificates,curl,gnupg,netbase,sq,wget,git,mercurial,openssh-client,subversion,procps,g++,gcc,libc6-dev,make,pkg-config

fail() {
	echo "check-image: $1" >&2
	exit 1
}

for tool in curl debootstrap go; do
	command -v $tool >/dev/null || fail "$tool is missing: this check needs Go, curl and debootstrap"
done
[ "$(id -u)" = 0 ] || fail "this check needs root, for debootstrap"
ENGINE=$(scripts/container.sh engine)

mkdir -p results
runs=$(mktemp -d results/check-image.XXXXXX)
chmod 755 "$runs"
scratch=$(mktemp -d)
trap '"$ENGINE" rm --force $lab >/dev/null 2>&1 || true; rm -rf "$scratch" "$runs"' EXIT
trap 'exit 130' INT TERM

# The stand-in has this machine's Go and certificates. It is kept, and so are the image's layers.
make_stand_in() {
	rootfs=${ROOTFS:-$scratch/rootfs}
	[ -d "$rootfs" ] || debootstrap --variant=minbase --include=$packages bookworm "$rootfs" ${MIRROR:+"$MIRROR"}
	mkdir -p "$scratch/extra/usr/local" "$scratch/extra/etc/ssl"
	cp -RH "$(go env GOROOT)" "$scratch/extra/usr/local/go"
	cp /etc/ssl/certs/ca-certificates.crt "$scratch/extra$bundle"
	tar -c --exclude='./var/cache/apt/archives/*.deb' --exclude='./var/lib/apt/lists/*' \
		-C "$rootfs" . -C "$scratch/extra" ./usr/local/go .$bundle |
		"$ENGINE" import --change 'ENV PATH=/go/bin:/usr/local/go/bin:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin' \
			--change 'ENV GOPATH=/go' --change 'ENV GOTOOLCHAIN=local' \
			--change "ENV SSL_CERT_FILE=$bundle" --change "ENV PIP_CERT=$bundle" - $base
}

debian_packages() { "$ENGINE" run --rm --network none "$1" dpkg-query --show; }
megabytes() { echo $(($("$ENGINE" image inspect --format '{{.Size}}' "$1") / 1000000)); }

# check_run FOLDER OWNER
check_run() {
	commit=$(scripts/commit.sh)
	commit=${commit%-dirty}
	[ -s "$1/report.html" ] || fail "the run left no report"
	[ -z "$(find "$1" ! -user "$2")" ] || fail "some results do not belong to user $2"
	grep -q "\"commit\": \"${commit:=unknown}\"" "$1/manifest.json" || fail "the manifest lacks commit $commit"
}

as_stranger() { make "$@" CONTAINER_USER=$stranger:$stranger CONTAINER_RUN_ARGS="$read_only --memory $memory_limit --name $lab"; }

# request PATH CURL_FLAGS... prints the status of a request to the lab.
request() {
	path=$1
	shift
	curl --silent --noproxy '*' --max-time 30 --output /dev/null --write-out '%{http_code}' "$@" "http://127.0.0.1:$port/api/contents$path"
}

check_published_lab() {
	as_stranger docker-lab RESULTS="$runs/stranger/smoke" PORT="$port" </dev/null >"$scratch/lab.log" 2>&1 &
	waited=0
	until token=$(grep -o -m 1 'token=[0-9a-f]\{8,\}' "$scratch/lab.log"); do
		if [ $((waited += 1)) -gt 300 ] || ! kill -0 $! 2>/dev/null; then
			fail "make docker-lab printed no address: $(cat "$scratch/lab.log")"
		fi
		sleep 1
	done
	[ "$("$ENGINE" port $lab)" = "$port/tcp -> 127.0.0.1:$port" ] || fail "the lab is not published on 127.0.0.1 alone"
	[ "$(request "")" = 403 ] || fail "the lab did not refuse a request without its token"
	[ "$(request "?$token" --data '{"type": "notebook"}')" = 201 ] || fail "the lab did not make a notebook"
	"$ENGINE" stop $lab >/dev/null
	wait $! || true
	[ -s "$runs/stranger/smoke/lab/Untitled.ipynb" ] || fail "a new notebook did not outlive the container"
}

"$ENGINE" image inspect $base >/dev/null 2>&1 || make_stand_in
CONTAINER_BUILD_ARGS="--network host --build-arg BASE=$base --build-arg GOPROXY=$(go env GOPROXY)"
CONTAINER_BUILD_ARGS="$CONTAINER_BUILD_ARGS ${PIP_INDEX_URL:+--build-arg PIP_INDEX_URL=$PIP_INDEX_URL}"
export ENGINE CONTAINER_BUILD_ARGS CONTAINER_IMAGE=$image
install -d -o $stranger -g $stranger "$runs/stranger"

make docker-reproduce PROFILE=smoke RESULTS="$runs/caller" ONLY=published_sequential
check_run "$runs/caller" 0
[ "$(debian_packages $image)" = "$(debian_packages $base)" ] || fail "the image has Debian packages that its base does not pin"

as_stranger docker-reproduce PROFILE=smoke RESULTS="$runs/stranger/smoke"
check_run "$runs/stranger/smoke" $stranger
grep -q "\"memory_limit_bytes\": $memory_limit" "$runs/stranger/smoke/manifest.json" || fail "the manifest lacks the memory limit"
for notebook in notebooks/[0-9]*.ipynb; do
	[ -s "$runs/stranger/smoke/${notebook%.ipynb}.html" ] || fail "$notebook was not executed"
done

as_stranger docker-compare ARGS="--out $runs/stranger/compare --algorithms itm,sweep --sizes 2000 --runs 2"
check_run "$runs/stranger/compare" $stranger

CONTAINER_USER=$stranger:$stranger CONTAINER_RUN_ARGS="$read_only --memory $memory_limit" \
	scripts/container.sh offline scripts/jupyter.sh "$runs/stranger/smoke" python scripts/lab_test.py Served

if "$ENGINE" network ls --format '{{.Driver}}' | grep -q bridge; then
	check_published_lab
else
	echo "NOT CHECKED: make docker-lab, since this engine has no bridge network to publish a port from."
fi
echo "The image passed with $ENGINE. It has $(megabytes $image) MB, of which the stand-in base has $(megabytes $base)."
