name: biblint
description: Validate and lint bibliographic linked data, and annotate the findings
inputs:
  args:
    description: Flags and paths for biblint, separated by spaces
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
      run: '"$RUNNER_TEMP/biblint" --format github $BIBLINT_ARGS'
