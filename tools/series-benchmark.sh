#!/usr/bin/env bash
# Times `cellsim series` on 1, 10 and 100 years of quarter hours with German dates and numbers, start-up included.
# Usage: tools/series-benchmark.sh [CELLSIM]
set -euo pipefail
cd "$(dirname "$0")/.."

cellsim=${1:-src/CellSim.Cli/bin/Release/net10.0/cellsim}
[ $# -gt 0 ] || dotnet build src/CellSim.Cli -c Release --tl:off -v quiet >&2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

write_rows() {
  awk -v rows="$1" 'BEGIN {
    print "Datum;Last [MWh];Residuallast [MWh]"
    split("31 28 31 30 31 30 31 31 30 31 30 31", days)
    year = 2001; month = 1; day = 1
    for (row = 0; row < rows; row++) {
      printf "%02d.%02d.%d %02d:%02d;11.%03d,25;5.%03d,75\n", day, month, year, row % 96 / 4, row % 4 * 15, row % 997, row % 991
      if (row % 96 == 95 && ++day > days[month] + (month == 2 && year % 4 == 0 && year != 2100)) {
        day = 1
        if (++month > 12) { month = 1; year++ }
      }
    }
  }'
}

TIMEFORMAT=%R
printf '%10s  %s\n' rows 'seconds, best of 3'
for rows in 4 35040 350400 3504000; do
  write_rows "$rows" >"$scratch/series.csv"
  read_it() { "$cellsim" series "$scratch/series.csv" --column Residuallast --zone +01:00 >/dev/null 2>"$scratch/log"; }
  best=$(for _ in 1 2 3; do { time read_it; } 2>&1; done | sort -n | sed -n 1p) || { cat "$scratch/log" >&2; exit 1; }
  grep -q ' steps of ' "$scratch/log" || { cat "$scratch/log" >&2; exit 1; }
  printf '%10d  %s\n' "$rows" "$best"
done
