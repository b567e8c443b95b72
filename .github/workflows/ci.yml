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

  linux:
    runs-on: ubuntu-24.04
    # An older C library than the runner's, so that the packages also start on Ubuntu 22.04.
    container: rust:1.95-bullseye
    env:
      RUSTUP_TOOLCHAIN: "1.95.0"
    steps:
      - uses: actions/checkout@v4
      - run: packaging/linux/make
      - run: target/dist/cornerlot --offline solve --demo worked-example
      - uses: actions/upload-artifact@v4
        with: { name: linux, path: target/packages }

  desktops:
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
      - run: packaging/${{ matrix.system }}/make
      - run: target/dist/cornerlot --offline solve --demo worked-example
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: target/packages

  release:
    if: github.ref_type == 'tag'
    needs: [checks, linux, desktops]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { path: packages, merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" packages/* --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
