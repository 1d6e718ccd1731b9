# Runs commands side by side, for a script that sources this file.

started=()

# Starts a command in the background, and prints how long it took once it has passed.
start() {
    (
        SECONDS=0
        "$@"
        echo "passed in $SECONDS s: $*"
    ) &
    started+=("$! $*")
}

# Waits for all that were started, and fails if any did.
finish() {
    local job status=0
    for job in "${started[@]}"; do
        wait "${job%% *}" || { echo "FAILED: ${job#* }" >&2; status=1; }
    done
    started=()
    return "$status"
}
