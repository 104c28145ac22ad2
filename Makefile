# Kept within GNU make 3.81, which macOS ships. `make help` lists the targets and the options.

PROFILE = standard
RESULTS = results/$(PROFILE)
REFERENCE = results/reference
PORT = 8888
LAB_ADDRESS = 127.0.0.1
LAB =
FOLDERS = $(RESULTS) $(REFERENCE)
ONLY =
SEED =
SIZES =
RUNS =
THREADS =
BUDGET =
FRESH =
ARGS =

# `make lab` and `make paper` read the reference run unless the command line names another.
NAMED_RUN = $(if $(findstring command line,$(origin RESULTS) $(origin PROFILE)),$(RESULTS),$(or $(DDM_RESULTS),$(REFERENCE)))

BIN = .tools/bin
PEERS = experiments/peers
EXAMPLE = experiments/examples/go
LINT_VERSION = 2.12.2
LINT = go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINT_VERSION)
ACTIONLINT_VERSION = 1.7.12
ACTIONLINT = go run github.com/rhysd/actionlint/cmd/actionlint@v$(ACTIONLINT_VERSION)
TARGETS = linux/arm64 darwin/arm64 windows/amd64
RELEASED = 0ed8a6e f6ec35c ef018a9
COMMIT = $(shell scripts/commit.sh)

option = $(if $(2),--$(1) "$(2)")
MEASURE_OPTIONS = $(strip $(call option,only,$(ONLY)) $(call option,seed,$(SEED)) $(call option,sizes,$(SIZES)) \
	$(call option,runs,$(RUNS)) $(call option,threads,$(THREADS)) $(call option,budget,$(BUDGET)) \
	$(call option,commit,$(COMMIT)) $(if $(filter-out 0 no false,$(FRESH)),--fresh) $(ARGS))
PASSED_ON = $(foreach name,PROFILE RESULTS LAB ONLY SEED SIZES RUNS THREADS BUDGET FRESH ARGS,$(if $(findstring command line,$(origin $(name))),$(call quoted,$(name)=$($(name)))))
quoted = '$(subst ','\'',$(1))'

# The image, which may be read-only, has its programs built already. They serve until their source is edited.
PREBUILT := $(shell [ -f .tools/prebuilt ] && [ -z "$$(find data ddm experiments go.mod -newer .tools/prebuilt)" ] && echo yes)

# Nothing may run beside a measurement.
.NOTPARALLEL:
.PHONY: help reproduce plan figures notebooks lab compare machines paper bench-peers docker-image docker-reproduce docker-lab \
	docker-compare install test test-race test-arm64 lint cross-build cross-check check-reference check-api check-import check-image \
	github-run github-machines check-workflows edit-notebooks reference-notebooks data lock clean binaries compare-binary peers-binary go shared-results

help:
	@awk -F ':.*## ' '/^##@/ { print "\n" substr($$0, 5) } /^##  / { print substr($$0, 3) } \
		/^[a-z0-9-]+:.*## / { printf "  %-21s%s\n", $$1, $$2 }' Makefile

##@ Replicate

reproduce: binaries ## measure, run the notebooks, draw the figures and print the verdicts; resumes if interrupted
	$(BIN)/measure --profile "$(PROFILE)" --out "$(RESULTS)" $(MEASURE_OPTIONS)
	@scripts/report.sh "$(RESULTS)" "$(REFERENCE)" "$(ONLY)"

plan: binaries ## print what make reproduce would measure and skip, and how long it would take; records nothing
	$(BIN)/measure --profile "$(PROFILE)" --out "$(RESULTS)" $(MEASURE_OPTIONS) --plan

figures: binaries ## redraw the figures, tables, verdicts and report of RESULTS without measuring
	@scripts/analyse.sh "$(RESULTS)" "$(REFERENCE)" "$(ONLY)" $(ARGS)

# The report is written again, since it links to the notebooks that it finds.
notebooks: binaries ## execute the notebooks on RESULTS, into RESULTS/notebooks
	@scripts/jupyter.sh "$(RESULTS)" python scripts/notebooks.py --out "$(RESULTS)/notebooks"
	@[ "$(RESULTS)" -ef $(REFERENCE) ] || scripts/analyse.sh "$(RESULTS)" "$(REFERENCE)" >/dev/null

# With exec, the signal that stops a container reaches JupyterLab.
lab: ## open your own copies of the notebooks in JupyterLab, on the reference run or on RESULTS
	@exec scripts/jupyter.sh "$(NAMED_RUN)" python scripts/lab.py "$(LAB_ADDRESS)" "$(PORT)" $(call option,folder,$(LAB))

compare: compare-binary ## time any algorithms and programs on any workloads; ARGS=--help lists the flags
	$(BIN)/compare $(call option,commit,$(COMMIT)) $(ARGS)

machines: binaries ## set the runs in FOLDERS side by side, in results/machines
	$(BIN)/analyse $(FOLDERS) $(if $(word 2,$(FOLDERS)),,$(REFERENCE))

paper: ## build the replication report, from the reference run or from RESULTS
	@scripts/venv.sh
	.tools/venv/bin/python paper/build.py "$(NAMED_RUN)"

bench-peers: peers-binary ## time the library against other libraries, into RESULTS/peers
	$(BIN)/peers --out "$(RESULTS)/peers" $(ARGS)

##@ With hyperthreads and 13 minutes: make reproduce ONLY=figure6

##@ With only Docker or Podman

docker-image: ## build the image
	@scripts/container.sh build

docker-reproduce: shared-results docker-image ## make reproduce in the image, offline, into results/
	@scripts/container.sh offline make reproduce $(PASSED_ON)

docker-lab: shared-results docker-image ## make lab in the image, published on 127.0.0.1
	@scripts/container.sh serve "$(PORT)" make lab LAB_ADDRESS=0.0.0.0 "PORT=$(PORT)" $(PASSED_ON)

docker-compare: docker-image ## make compare in the image, offline; it sees only the checkout's files and results/
	@scripts/container.sh offline make compare $(PASSED_ON)

##@ What the Measure workflow runs on GitHub

# Shows a command's output on the job's page, or on the terminal where there is no job.
on_job_page = text=$$($(1)) && printf '```\n%s\n```\n' "$$text" $(if $(GITHUB_STEP_SUMMARY),>>"$(GITHUB_STEP_SUMMARY)")
GITHUB_RUNS = $(patsubst %/manifest.json,%,$(wildcard results/github-*/manifest.json))

github-run: docker-reproduce ## make docker-reproduce, and show its verdicts on the job's page
	@$(call on_job_page,scripts/container.sh offline make --silent figures "RESULTS=$(RESULTS)" "ONLY=$(ONLY)")

github-machines: binaries ## set the runs in results/github-* beside the reference, and show that there too
	@[ -n "$(GITHUB_RUNS)" ] || { echo "There is no run in results/github-*." >&2; exit 1; }
	@$(call on_job_page,$(BIN)/analyse $(GITHUB_RUNS) $(REFERENCE))

##@ Develop

install: ## install the ddm command into Go's bin folder
	go install ./ddm/cmd/ddm

test: ## run the tests of both Go modules
	go test $(ARGS) ./...
	go -C $(PEERS) test $(ARGS) ./...

# The packages under a folder that start goroutines, by themselves or through the library's parallel loops.
concurrent = $$(cd $(1) && grep -rlE --include='*.go' --exclude-dir=peers --exclude-dir=examples \
	'^[[:space:]]*go [a-z]|\.Go\(|internal/parallel"' $(2) | sed 's|/[^/]*$$||' | sort -u)

test-race: ## the tests of the packages that start goroutines, under the race detector, which needs a C compiler
	CGO_ENABLED=1 go test -race $(ARGS) $(call concurrent,.,./ddm ./experiments)
	CGO_ENABLED=1 go -C $(PEERS) test -race $(ARGS) $(call concurrent,$(PEERS),./internal)

# Go fuses multiplications and additions on arm64, so keys and cells are rounded differently there.
# The tests of resources and the longest histories are left out, because emulation makes them slow.
test-arm64: ## run the library's short tests for linux/arm64, under qemu-aarch64
	GOOS=linux GOARCH=arm64 go test -exec qemu-aarch64 -short -skip 'Allocates|Memory|WorkIsBounded|RandomHistories' $(ARGS) \
		./ddm ./ddm/internal/...

lint: ## gofmt, go vet and golangci-lint
	@unformatted=$$(gofmt -l data ddm experiments notebooks paper) && test -z "$$unformatted" || \
		{ echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	go -C $(PEERS) vet ./...
	go -C $(EXAMPLE) vet ./...
	$(LINT) run
	cd $(PEERS) && $(LINT) run
	cd $(EXAMPLE) && $(LINT) run

cross-build: ## compile for linux/arm64, darwin/arm64 and windows/amd64
	@for target in $(TARGETS); do \
		echo "go build for $$target"; export GOOS=$${target%/*} GOARCH=$${target#*/}; \
		go build ./... && go -C $(PEERS) build -o /dev/null ./... && go -C $(EXAMPLE) build -o /dev/null . || exit; \
	done

cross-check: ## type-check the code and its tests for those, which is quicker
	@scripts/cross-check.sh $(TARGETS)

check-reference: binaries peers-binary ## check that the committed tables and verdicts follow from the committed CSVs
	$(BIN)/analyse --check $(REFERENCE) $(REFERENCE)/comparison
	$(BIN)/peers --check $(REFERENCE)/peers

check-api: ## check that the Go API still serves programs written against the released commits
	@scripts/check-api.sh $(RELEASED)

check-import: ## check that importing ddm leaves a program's go line and its other modules as they are
	@scripts/check-import.sh

check-workflows: ## check the GitHub workflows with actionlint
	$(ACTIONLINT) .github/workflows/*.yml

check-image: ## build the Dockerfile on a stand-in base, and try the docker- targets with it (Linux, root)
	@scripts/check-image.sh

edit-notebooks: ## open the committed notebooks themselves in JupyterLab, on the reference run
	@exec scripts/jupyter.sh $(REFERENCE) python scripts/lab.py "$(LAB_ADDRESS)" "$(PORT)" --committed

reference-notebooks: ## execute the committed notebooks in place, on the reference run
	@scripts/jupyter.sh $(REFERENCE) python scripts/notebooks.py --in-place

data: ## derive the files in data/ again from their sources
	go generate ./data

lock: ## resolve scripts/requirements.in into scripts/requirements.lock (needs uv)
	uv pip compile --universal --generate-hashes --python-version 3.11 --no-header --quiet \
		scripts/requirements.in --output-file scripts/requirements.lock

clean: ## remove .tools/; results stay
	rm -rf .tools

# Real binaries and not `go run`, which would stand between Ctrl-C and the program and hide its exit status.
# A run resumes only with the same bytes of the program, so they must not depend on git's state or the checkout's path.
# With cgo, each thread would take 72 MB of addresses, which ulimit -v counts.
BUILD_TO_MEASURE = CGO_ENABLED=0 go build -buildvcs=false -trimpath -o $(BIN)/
ifndef PREBUILT
binaries: go
	$(BUILD_TO_MEASURE) ./experiments/cmd/measure
	go build -o $(BIN)/ ./experiments/cmd/analyse

compare-binary: go
	$(BUILD_TO_MEASURE) ./experiments/cmd/compare
endif

go:
	@command -v go >/dev/null || { echo "Go is not installed: see https://go.dev/dl/, or use make docker-reproduce." >&2; exit 1; }

# The container shares results/ alone, so a run anywhere else would vanish with it.
shared-results:
	@for folder in "$(RESULTS)" "$(or $(LAB),$(RESULTS))"; do \
		case "$$folder" in *..*) ;; results/?*) continue ;; esac; \
		echo "In the image, RESULTS and LAB must be folders under results/, such as results/mine." >&2; exit 2; \
	done

peers-binary:
	go -C $(PEERS) build -o ../../$(BIN)/peers .

##@ Options, as in: make reproduce PROFILE=smoke SEED=7
##  PROFILE              smoke (a minute or two), standard (the default, 15 minutes), paper (the whole protocol,
##                       up to 8 hours) or reference (fewer runs than paper, but skips nothing; make plan tells its hours)
##  RESULTS              the run's folder; results/PROFILE by default
##  ONLY                 measure just these, comma-separated, and run no notebook: figure4 to figure7,
##                       claims such as C2, or the experiments that docs/measuring.md names
##  RUNS, BUDGET         the runs at each point, and the time for measuring, as in 30m. Larger values add to a folder
##  SEED                 the seed
##  SIZES, THREADS       comma-separated numbers of extents and of threads
##  FRESH=1              start again instead of resuming
##  ARGS                 further flags for measure, analyse, compare, the peer benchmark or go test
##  FOLDERS              the runs for make machines, as in "results/laptop results/server"; RESULTS by default. A lone one is set beside the reference
##  LAB                  where make lab keeps your copies; RESULTS/lab by default
##  PYTHON, PORT         the Python 3.11+ to use, and JupyterLab's port (8888)
##  ENGINE               docker or podman; by default the first that answers
##  CONTAINER_RUN_ARGS   further flags for the engine's run, as in "--memory 2g --cpuset-cpus 0-3"
##  CONTAINER_CPUS       the container's CPUs, as in 0-3. It uses taskset, since rootless engines refuse --cpuset-cpus
##  CONTAINER_USER       the UID:GID in the container; by default the one whose files are yours
