name: biblint
description: Validate and lint bibliographic linked data, and annotate the findings
inputs:
  args:
    description: Flags and paths for biblint. Quote a path that holds spaces; * and ** match files.
    default: .
runs:
  using: composite
  steps:
    - uses: actions/setup-go@v5
      with:
        go-version-file: ${{ github.action_path }}/go.mod
        cache: false
    - name: Build biblint
      shell: bash
      run: CGO_ENABLED=0 go build -C "$GITHUB_ACTION_PATH" -o "$RUNNER_TEMP/biblint" ./cmd/biblint
    - name: Run biblint
      shell: bash
      env:
        BIBLINT_ARGS: ${{ inputs.args }}
      # xargs parts the words as a shell would, but runs and expands nothing.
      run: |
        printf '%s' "$BIBLINT_ARGS" | xargs printf '%s\0' > "$RUNNER_TEMP/biblint.args"
        args=(--format github)
        while IFS= read -r -d '' arg; do [[ -z $arg ]] || args+=("$arg"); done < "$RUNNER_TEMP/biblint.args"
        status=0
        "$RUNNER_TEMP/biblint" "${args[@]}" > "$RUNNER_TEMP/biblint.log" || status=$?
        cat "$RUNNER_TEMP/biblint.log"
        {
          printf '### biblint\n\n'
          sed -n 's/^biblint: //p' "$RUNNER_TEMP/biblint.log"
          [[ $status != 2 ]] || printf '\nbiblint could not do all of its job; the log says why.\n'
          printf '\n'
          for level in error warning notice; do
            sed -n "s/^::$level [^:]*::/    $level: /p" "$RUNNER_TEMP/biblint.log" | sed -n 's/%0A/; /g; s/%25/%/g; 1,300p'
          done
        } >> "$GITHUB_STEP_SUMMARY"
        exit "$status"
