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
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2_28"
          args: --release --out wheels
      - name: Install it, and check the example project
        run: |
          python -m pip install wheels/*.whl
          sql-lsp check --exit-zero --output-format concise corpus/lakehouse | grep type-mismatch
      - name: Pack its binary, alone and in the VS Code extension
        run: |
          mkdir dist
          cp wheels/*.whl dist/
          python -m zipfile --extract wheels/*.whl unpacked
          cp unpacked/*.data/scripts/"$BINARY" .
          chmod +x "$BINARY"
          if [ "$RUNNER_OS" = Windows ]; then
            python -m zipfile --create "dist/sql-lsp-$TARGET.zip" "$BINARY"
          else
            tar -czf "dist/sql-lsp-$TARGET.tar.gz" "$BINARY"
          fi
          (cd editors/vscode && npm ci && npm run package -- "../../$BINARY")
          cp editors/vscode/sql-lsp.vsix "dist/sql-lsp-$TARGET.vsix"
      - uses: actions/upload-artifact@v4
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
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - name: Publish the release
        working-directory: dist
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          sha256sum sql* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes sql* SHA256SUMS
