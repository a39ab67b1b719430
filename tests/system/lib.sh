# shellcheck shell=bash
# System tests drive the built programs as a user does. A file defines functions called
# test_..., and ends with run_tests. Each runs under `set -e` in an empty folder of its own.

source_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build_root=${BUILD_ROOT:-$source_root/build}
PATH=$build_root/daemon:$build_root/tools/ctl:$build_root/tools/sim:$build_root/tests:$PATH
export PROFIBUS_SOCKET=bus.sock

fail() {
	printf '%s\n' "$@" >&2
	exit 1
}

skip() {
	echo "$1" >skipped
	exit 0
}

need_corpus() {
	[[ -d ${PROFIBUS_CORPUS-} ]] || skip "PROFIBUS_CORPUS is not set"
}

# exits STATUS COMMAND...: keeps what it printed, on either stream, in $output.
exits() {
	local wanted=$1 status=0
	shift

	output=$("$@" 2>&1) || status=$?
	((status == wanted)) || fail "$*: status $status, not $wanted" "$output"
}

# These two look at $output.
says() {
	[[ $output == *"$1"* ]] || fail "\"$1\" is not in:" "$output"
}

omits() {
	[[ $output != *"$1"* ]] || fail "\"$1\" is in:" "$output"
}

same() {
	[[ $1 == "$2" ]] || fail "got:      $1" "expected: $2"
}

# Repeats a command until it succeeds. The limit only keeps a broken build from hanging.
await() {
	local end=$((SECONDS + 60))

	until "$@" >awaited 2>&1; do
		((SECONDS < end)) || fail "gave up waiting for: $*" "$(<awaited)"
		sleep 0.02
	done
}

# ask FILTER COMMAND...: profibusctl's JSON through jq.
ask() {
	profibusctl --json "${@:2}" | jq -rc "$1"
}

# holds FILTER COMMAND...
holds() {
	local answer

	answer=$(profibusctl --json "${@:2}")
	echo "$answer"
	[[ $(jq "$1" <<<"$answer") == true ]]
}

is_in() {
	holds ".slaves[] | select(.name == \"$1\").state == \"$2\"" status
}

all_up() {
	holds '.slaves | all(.state == "data-exchange")' status
}

logged() {
	grep -qF -- "$1" daemon.log
}

# background COMMAND...: ended with the test. Its id is in $pid.
background() {
	"$@" <&0 &
	pid=$!
	started+=("$pid")
}

# stop PID [SIGNAL]: gives the process's exit status.
stop() {
	kill "-${2-TERM}" "$1"
	wait "$1"
}

# The example plant as bus.yaml, with time for a host that is busy with other tests.
example_plant() {
	cp "$source_root"/examples/plant/*.gsd .
	sed 's/^  cycle: .*/&\n  adapter_latency: 400ms/' "$source_root/examples/plant/plant.yaml" >bus.yaml
}

start_sim() {
	background profibus-sim "${1-bus.yaml}" --link line --control sim.sock >>sim.log 2>&1
	sim_pid=$pid
	await tell all show
}

start_daemon() {
	background profibusd --config bus.yaml --device line --socket bus.sock "$@" 2>>daemon.log
	daemon_pid=$pid
	await profibusctl status
}

# The simulator and the daemon on bus.yaml, or on the example plant, in data exchange.
start_bus() {
	[[ -f bus.yaml ]] || example_plant
	start_sim bus.yaml
	start_daemon "$@"
	await all_up
}

tell() {
	profibus-sim --control sim.sock --tell "$@"
}

sim_shows() {
	tell "$1" show | tee /dev/stderr | grep -qF -- "$2"
}

# A sanitizer holds freed memory back, and looks for leaks itself.
is_sanitized() {
	[[ $(ldd "$build_root/daemon/profibusd") == *san.so* ]]
}

# memory_kib FIELD: the daemon's, such as VmRSS for what is resident and VmHWM for its peak.
memory_kib() {
	awk -v field="$1:" '$1 == field { print $2 }' "/proc/$daemon_pid/status"
}

has_descriptors() {
	(($(descriptors) <= $1))
}

descriptors() {
	find "/proc/$daemon_pid/fd" -type l | wc -l
}

# call METHOD [PARAMETERS]: one Varlink call without our own client.
call() {
	printf '{"method":"io.profibusd.master.%s","parameters":%s}\0' "$1" "${2-"{}"}" |
		socat -t 60 - UNIX-CONNECT:bus.sock | tr '\0' '\n'
}

# Whatever still runs must end cleanly, which is also how a sanitizer's finding fails a test.
finish_test() {
	local status=$? index id

	set +e
	for ((index = ${#started[@]} - 1; index >= 0; index--)); do
		id=${started[index]}
		kill -CONT "$id" 2>/dev/null || continue
		kill "$id" 2>/dev/null
		wait "$id" || [[ $id != "${daemon_pid-}" && $id != "${sim_pid-}" ]] || status=1
	done
	! grep -s -A20 -e Sanitizer -e 'runtime error' ./*.log || status=1
	((status == 0)) || tail -n 25 ./*.log 2>/dev/null
	exit "$status"
}

# With arguments, runs only the tests whose names hold one of them.
run_tests() {
	local names name number=0 folder status failed=0

	mapfile -t names < <(sed -n 's/^test_\(.*\)() {$/\1/p' "$0" | grep -F "$(printf '%s\n' "$@")")
	echo "1..${#names[@]}"
	for name in "${names[@]}"; do
		SECONDS=0
		folder=$(mktemp -d /tmp/profibusd-test.XXXXXX)
		(
			cd "$folder" || exit
			started=()
			trap finish_test EXIT
			trap 'echo "line $LINENO: $BASH_COMMAND failed" >&2' ERR
			set -Eeuo pipefail
			"test_$name"
		) >"$folder/.output" 2>&1 </dev/null
		status=$?
		if ((status != 0)); then
			echo "not ok $((++number)) - $name"
			sed 's/^/# /' "$folder/.output"
			failed=1
		elif [[ -f $folder/skipped ]]; then
			echo "ok $((++number)) - $name # SKIP $(<"$folder/skipped")"
		else
			echo "ok $((++number)) - $name"
			[[ ! -f $folder/report ]] || sed 's/^/# /' "$folder/report"
		fi
		((SECONDS < 10)) || echo "# took $SECONDS s"
		rm -rf "$folder"
	done
	return $failed
}
