#!/usr/bin/env bash
# Makes the assessments behind docs/validation.md, and prints the time and memory that each took.
# Usage: CELLSIM_REFERENCE_DATA=DIR tools/validation/run.sh OUT [town]    Set CELLSIM if cellsim is not on the path.
set -euo pipefail
reference=$(cd "${CELLSIM_REFERENCE_DATA:?Set it to the folder with data/ and scenarios/.}" && pwd)
out=${1:?Name a folder for the results.}
mkdir -p "$out"
cp "$(dirname "$0")"/*.yaml "$out"
ln -sfn "$reference/data" "$out/data"

assess() {
  local name=$1
  shift
  echo "== $name"
  "${CELLSIM:-cellsim}" assess "$@" --out "$out/$name"
  grep -E '"(total_s|peak_memory_mb)"' "$out/$name/run.json"
}

assess batteries "$reference/scenarios/six-batteries.yaml"
assess batteries-daylight "$reference/scenarios/six-batteries.yaml" --set 'reserves={ramps: daylight}'
assess heat-pumps "$out/six-heat-pumps.yaml"
assess heat-pumps-as-measured "$out/six-heat-pumps.yaml" --set 'districts.0.households.*.heat_pump.schedule=null'
assess measured "$out/measured-battery.yaml"
if [ "${2:-}" = town ]; then
  assess town "$reference/scenarios/town.yaml"
  assess town-at "$reference/scenarios/town.yaml" --at 2019-12-01T12:00
  assess town-all-different "$reference/scenarios/town.yaml" --set 'districts.*.households.*.load.scale=[2, 8]'
fi
