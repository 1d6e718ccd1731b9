name: Checks

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

concurrency:
  group: checks-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  lint:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: ./.github/actions/rust
      - run: python -m pip install --requirement .ci/requirements.txt
      - run: cargo fmt --check
      - run: cargo clippy --locked --all-targets --all-features -- -D warnings
      - run: git ls-files -z '*.py' '*.pyi' | xargs -0 ruff check
      - run: git ls-files -z '*.py' ':!tests' | xargs -0 mypy --strict

  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: ./.github/actions/rust
      - run: cargo test --locked --no-fail-fast
      - name: Test the Python module
        run: |
          python -m pip install --requirement .ci/requirements-release.txt
          maturin build --profile dev --out wheels
          python -m pip install wheels/*.whl
          python -m unittest discover tests/python
