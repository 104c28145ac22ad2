# Measures in the pinned image on x86-64 and on ARM64. See "Adding your run" in docs/artifact.md.
name: Measure

on:
  workflow_dispatch:
    inputs:
      only:
        description: What to measure, as for ONLY in make help
        default: figure6

permissions:
  contents: read

jobs:
  measure:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, name: github-x64 }
          - { runner: ubuntu-24.04-arm, name: github-arm64 }
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      - run: make github-run RESULTS="results/$NAME" ONLY="$WANTED"
        env:
          NAME: ${{ matrix.name }}
          WANTED: ${{ inputs.only }}
      # The rows of a run that failed are worth keeping too.
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: ${{ matrix.name }}
          path: results/github-* # with a wildcard, the archive keeps the folder's name

  machines:
    needs: measure
    if: ${{ !cancelled() }} # one run is enough
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      - uses: actions/setup-go@4b73464bb391d4059bd26b0524d20df3927bd417 # v6.3.0
        with:
          go-version-file: go.mod
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: github-*
          merge-multiple: true
          path: results
      - run: make github-machines
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: machines
          path: results/machines
