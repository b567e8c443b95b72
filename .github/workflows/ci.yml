name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  checks:
    runs-on: ubuntu-24.04
    # The snapshots were made with this release's Mesa and fonts.
    container: rust:1.95-bookworm
    env:
      RUSTUP_TOOLCHAIN: "1.95.0"
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: .ci/run

  # The real San Diego, for a release's installers. They are built without it if this fails.
  county:
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    container: rust:1.95-bookworm
    env:
      RUSTUP_TOOLCHAIN: "1.95.0"
    outputs:
      outcome: ${{ steps.download.outcome }}
    steps:
      - uses: actions/checkout@v4
      - id: download
        continue-on-error: true
        # A busy server is tried for ever, so the step has a limit.
        timeout-minutes: 60
        run: |
          cargo run --release --locked --no-default-features -- \
            case-study --download today --save san-diego.cornerlot 2>&1 | tee download.log
          test -s san-diego.cornerlot
          if grep -E 'people are missing|goes on without' download.log; then exit 1; fi
      - if: steps.download.outcome == 'success'
        uses: actions/upload-artifact@v4
        with: { name: county, path: san-diego.cornerlot }

  linux:
    needs: county
    if: ${{ !cancelled() }}
    runs-on: ubuntu-24.04
    # An older C library than the runner's, so that the packages also start on Ubuntu 22.04.
    container: rust:1.95-bullseye
    env:
      RUSTUP_TOOLCHAIN: "1.95.0"
    steps:
      - uses: actions/checkout@v4
      - if: needs.county.outputs.outcome == 'success'
        uses: actions/download-artifact@v4
        with: { name: county }
      - run: COUNTY=san-diego.cornerlot packaging/linux/make
      - run: packaging/linux/try
      - uses: actions/upload-artifact@v4
        with: { name: linux, path: target/packages }

  desktops:
    needs: county
    if: ${{ !cancelled() }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: macos-latest, system: macos }
          - { os: windows-latest, system: windows }
    runs-on: ${{ matrix.os }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal
      - if: matrix.system == 'windows'
        run: |
          choco install nsis --no-progress --yes
          echo 'C:\Program Files (x86)\NSIS' >>"$GITHUB_PATH"
      - if: needs.county.outputs.outcome == 'success'
        uses: actions/download-artifact@v4
        with: { name: county }
      - run: COUNTY=san-diego.cornerlot packaging/${{ matrix.system }}/make
      - run: packaging/${{ matrix.system }}/try
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: target/packages

  release:
    if: >-
      !cancelled() && github.ref_type == 'tag' && needs.checks.result == 'success'
      && needs.linux.result == 'success' && needs.desktops.result == 'success'
    needs: [checks, county, linux, desktops]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { path: packages, pattern: "{linux,macos,windows}", merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" packages/* --repo "$GITHUB_REPOSITORY" --generate-notes --notes "$NOTES"
        env:
          NOTES: >-
            ${{ needs.county.outputs.outcome == 'success'
            && 'These packages hold the real San Diego: © OpenStreetMap contributors (ODbL), Overture Maps Foundation and the US Census Bureau.'
            || 'The real San Diego could not be downloaded for these packages. The demo offers to download it.' }}
          GH_TOKEN: ${{ github.token }}
