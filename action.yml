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
  impact:
    description: A git revision, such as origin/main. What changed since then is written to the job's summary.
    default: ''
  working-directory:
    description: The folder to run in.
    default: .

runs:
  using: composite
  steps:
    - id: release
      name: Download the released binary
      shell: bash
      env:
        RELEASES: ${{ github.server_url }}/${{ github.action_repository }}/releases
      run: |
        scripts="$GITHUB_ACTION_PATH/.github/scripts"
        if ! bash "$scripts/download-release" "$RELEASES" "$RUNNER_TEMP/sql-lsp/bin"; then
          echo "::notice::sql-lsp is built from source. Name the tag or the commit of a release to start in seconds."
          echo "source=$(bash "$scripts/source-hash")" >> "$GITHUB_OUTPUT"
        fi
    - id: cache
      if: steps.release.outputs.source
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/sql-lsp
        key: sql-lsp-${{ runner.os }}-${{ runner.arch }}-${{ steps.release.outputs.source }}
    - name: Build sql-lsp
      if: steps.release.outputs.source && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: cargo install --locked --root "$RUNNER_TEMP/sql-lsp" --path "$GITHUB_ACTION_PATH/crates/sql-lsp"
    # Saved before the run, so that findings do not cost the next job a build.
    - if: steps.release.outputs.source && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/sql-lsp
        key: ${{ steps.cache.outputs.cache-primary-key }}
    - name: Summarise the impact
      if: inputs.impact
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        REVISION: ${{ inputs.impact }}
      # Exit code 1 says that something breaks, which the next step reports.
      run: |
        "$RUNNER_TEMP/sql-lsp/bin/sql-lsp" impact --output-format markdown -- "$REVISION" >> "$GITHUB_STEP_SUMMARY" || [ $? -eq 1 ]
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
