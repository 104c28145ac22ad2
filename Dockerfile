# The whole artifact, ready to run with no network, as any user, and on a read-only root. See docs/docker.md.
ARG BASE=docker.io/library/golang:1.26.8-bookworm@sha256:a688600ca24f8a4d3ca77f95b0dd40704a9fc787c826660eb7ba0b641b8b175d

# The user is not known yet, so every step makes its files writable by all.

# The manifest needs the commit, but .git, which may hold private settings, stays out of the image.
# The files get an old date, so that the Makefile can tell an edit from a clock that was ahead.
FROM ${BASE} AS source
WORKDIR /source
COPY . .
ARG COMMIT
RUN commit=${COMMIT:-$(scripts/commit.sh)} && echo "$commit" >.commit && rm -rf .git \
 && chmod -R a+rwX . && find . -exec touch -d 2020-01-01 {} +

# The kernel and its tools, without the modules that they are built from.
FROM ${BASE} AS tools
ENV GOFLAGS=-buildvcs=false CGO_ENABLED=0
WORKDIR /artifact
ARG GOPROXY
COPY scripts/tools scripts/tools
COPY scripts/tool.sh scripts/
RUN umask 0 && scripts/tool.sh github.com/janpfeifer/gonb golang.org/x/tools/cmd/goimports \
 && scripts/tool.sh golang.org/x/tools/gopls && go clean -cache -modcache

# python3-venv is not pinned. It only unpacks the wheels that the lock file pins, and stays behind in this stage.
# So do pip, the Python kernel's debugger and completer, JupyterLab's second copy of its pages, and other languages' dates.
FROM ${BASE} AS python
RUN apt-get update && apt-get install --yes --no-install-recommends python3-venv
WORKDIR /artifact
ARG PIP_INDEX_URL
COPY scripts/venv.sh scripts/requirements.lock scripts/
RUN umask 0 && PIP_NO_CACHE_DIR=1 scripts/venv.sh \
 && .tools/venv/bin/python -m pip uninstall --quiet --yes debugpy jedi setuptools pip \
 && cd .tools/venv/lib/python3*/site-packages && rm -r jupyterlab/static jupyterlab/galata \
 && find babel/locale-data -name '*.dat' ! -name root.dat ! -name 'en*' -delete

FROM ${BASE}

# The pinned base has Python, for Mercurial. Another base may lack it.
RUN command -v python3 || { echo "This base has no Python. Installing Debian's, which is not pinned." \
 && apt-get update && apt-get install --yes --no-install-recommends python3 && rm -rf /var/lib/apt/lists/*; }

# Without debugging data, the build cache is smaller and cells compile sooner.
ENV HOME=/tmp CGO_ENABLED=0 GOFLAGS="-buildvcs=false -gcflags=all=-dwarf=false -ldflags=-w"
WORKDIR /artifact

ARG GOPROXY
COPY go.mod go.sum ./
COPY experiments/peers/go.mod experiments/peers/go.sum experiments/peers/
RUN umask 0 && export GOCACHE=/var/cache/go-build && go mod download && go -C experiments/peers mod download \
 && cd "$(go env GOMODCACHE)" && chmod -R u+w . && rm -r github.com/janpfeifer/gonb@*/docs \
 && find . \( -name testdata -o -name '*_test.go' -o -name '*.zip' \) -prune -exec rm -r {} + \
 && cd /artifact && go build gonum.org/v1/plot/plotter gonum.org/v1/gonum/stat github.com/go-gota/gota/dataframe \
 && find "$GOCACHE" -type f -exec touch -d 2100-01-01 {} + \
 && rm -rf /tmp/.config

COPY --from=tools /artifact/.tools .tools
COPY --from=python /artifact/.tools .tools
COPY --from=source /source .

# Go drops cache entries that are five days old, so they are dated in the future.
# The programs are built through scripts/image-go.sh, so what only they need stays out of the cache.
ENV PATH=/artifact/.tools/bin:${PATH}
RUN umask 0 && GOCACHE=/var/cache/go-build go build ./... gonum.org/v1/plot/plotutil \
 && find /var/cache/go-build -type f ! -newermt 2099-01-01 -exec touch -d 2100-01-01 {} + \
 && find /var/cache/go-build -type f | cksum | cut -d ' ' -f 1 >/var/cache/go-build/id \
 && ln -s ../../scripts/image-go.sh .tools/bin/go && hash -r \
 && make binaries compare-binary && go build -o .tools/bin/ ./ddm/cmd/ddm \
 && .tools/venv/bin/python -c 'import jupyterlab, nbconvert, typst' \
 && touch .tools/prebuilt && chmod a+rwx . .tools .tools/bin && find /tmp -mindepth 1 -delete

ENV GOPROXY=off
USER 65534:65534
CMD ["make", "reproduce"]
