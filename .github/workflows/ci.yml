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

  binaries:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-22.04, name: linux-x86_64, program: cornerlot }
          - { os: macos-latest, name: macos-arm64, program: cornerlot }
          - { os: windows-latest, name: windows-x86_64, program: cornerlot.exe }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal
      - run: cargo build --release --locked
      - run: target/release/${{ matrix.program }} --offline solve --demo worked-example
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: cornerlot-${{ matrix.name }}
          path: target/release/${{ matrix.program }}
