name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: macos-15, target: aarch64-apple-darwin }
          - { os: windows-2025, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
      BINARY: sql-lsp${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: ./.github/actions/rust
      - run: python -m pip install --requirement .ci/requirements-release.txt
      - name: Build the wheel and the binary
        run: bash .github/scripts/build-release "$TARGET"
      - name: Try both
        run: |
          python -m pip install dist/*.whl
          python -m unittest discover tests/python
          "binary/$BINARY" check --exit-zero --output-format concise corpus/lakehouse | grep type-mismatch
      - name: Pack the binary in the VS Code extension
        run: |
          (cd editors/vscode && npm ci && npm run package -- "../../binary/$BINARY")
          cp editors/vscode/sql-lsp.vsix "dist/sql-lsp-$TARGET.vsix"
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: dist

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - name: Check that the tag names this version, by which the action finds the release
        run: grep --line-regexp --fixed-strings "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - name: Publish the release
        working-directory: dist
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          bash ../.github/scripts/source-hash > SOURCE
          sha256sum sql* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes sql* SHA256SUMS SOURCE
