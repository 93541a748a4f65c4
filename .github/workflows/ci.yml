name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: .ci/run
      - run: PATH="$PWD/.venv/bin:$PATH" .ci/sanitize baseline
      - run: .ci/package "git+file://$PWD"

  versions:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.12", "3.13"]
        dependencies: [oldest, newest]
        compiler: [g++]
        include:
          - { python: "3.14", dependencies: newest, compiler: g++ }
          - { python: "3.13", dependencies: newest, compiler: clang++ }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: .ci/versions python ${{ matrix.dependencies }}
        env:
          CXX: ${{ matrix.compiler }}

  cross:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: >-
          apt-get update && apt-get install --yes clang cmake g++ g++-aarch64-linux-gnu
          g++-mingw-w64-x86-64 git make python-is-python3 python3-numpy qemu-user wine
      - uses: actions/checkout@v4
      - run: .ci/cross

  wheels:
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: python -m pip install "cibuildwheel>=4,<5"
      - run: python -m cibuildwheel --output-dir wheelhouse
      - uses: actions/upload-artifact@v4
        with:
          name: wheels-${{ matrix.os }}
          path: wheelhouse/*.whl
