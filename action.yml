name: sql-lsp
description: Checks Trino SQL, and shows the findings on the pull request.
branding:
  icon: database
  color: purple

inputs:
  args:
    description: The command and its options, split at white space.
    default: check --output-format github
  paths:
    description: Files and folders, one a line.
    default: .
  working-directory:
    description: The folder to run in.
    default: .

runs:
  using: composite
  steps:
    - id: source
      name: Identify this version
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        hash=$(find Cargo.toml Cargo.lock crates -type f | LC_ALL=C sort | git hash-object --stdin-paths | git hash-object --stdin)
        echo "hash=$hash" >> "$GITHUB_OUTPUT"
    - id: cache
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/sql-lsp
        key: sql-lsp-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.hash }}
    - name: Build sql-lsp
      if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: cargo install --locked --root "$RUNNER_TEMP/sql-lsp" --path "$GITHUB_ACTION_PATH/crates/sql-lsp"
    # Saved before the run, so that findings do not cost the next job a build.
    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/sql-lsp
        key: ${{ steps.cache.outputs.cache-primary-key }}
    - name: Run sql-lsp
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Through the environment, so that an input is never read as shell code.
      env:
        ARGS: ${{ inputs.args }}
        PATHS: ${{ inputs.paths }}
      run: |
        echo "$RUNNER_TEMP/sql-lsp/bin" >> "$GITHUB_PATH"
        read -r -d '' -a args <<< "$ARGS" || true
        args+=(--)
        while IFS= read -r path; do
          if [ -n "$path" ]; then args+=("$path"); fi
        done <<< "$PATHS"
        "$RUNNER_TEMP/sql-lsp/bin/sql-lsp" "${args[@]}"
