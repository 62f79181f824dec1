#!/usr/bin/env bash
# One pinned worker against two, on 10,000 homes. Needs Linux with taskset and two cores, and a Release build.
# Usage: tools/cluster-benchmark.sh [DAYS [SPLITS]]
set -euo pipefail
cd "$(dirname "$0")/.."
cellsim=${CELLSIM:-src/CellSim.Cli/bin/Release/net10.0/cellsim}
end=$(date -u -d "2025-01-01 + ${1:-28} days" +%F)
address=127.0.0.1:4053
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

for split in ${2:-fixed pooled}; do
  for workers in 1 2; do
    for ((core = 0; core < workers; core++)); do
      taskset -c "$core" "$cellsim" node --join "$address" 2>/dev/null &
    done
    "$cellsim" run tools/benchmark.yaml --set districts.0.count=100 --set "time.end=$end" --set "requests.split=$split" \
      --workers "$workers" --listen "$address" --out "$out" >/dev/null 2>&1
    wait
    echo "$split, $workers:" $(grep -E 'waiting_s|first_step_s|simulating_s|household_steps_per_s|per_step' "$out/run.json")
  done
done
