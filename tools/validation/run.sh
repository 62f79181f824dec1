#!/usr/bin/env bash
# Makes every figure that the docs set beside a paper, and prints them as tables, which OUT/figures.md keeps.
# Usage: CELLSIM_REFERENCE_DATA=DIR tools/validation/run.sh OUT [PART...]    Set CELLSIM if cellsim is not on the path.
# The parts are maitanova, gluecker, berg, mostafa, policies and market, by default all six,
# and town for the time and memory of large runs.
# THREADS limits the threads. The tables need Python 3.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
reference=$(cd "${CELLSIM_REFERENCE_DATA:?Set it to the folder with data/ and scenarios/.}" && pwd)
out=${1:?Name a folder for the results.}
shift
[ $# -gt 0 ] || set -- maitanova gluecker berg mostafa policies market
for part in "$@"; do
  case $part in
    maitanova | gluecker | berg | mostafa | policies | market | town) ;;
    *) echo "There is no part '$part'. Choose from maitanova, gluecker, berg, mostafa, policies, market and town." >&2 && exit 2 ;;
  esac
done

# The studies and scenarios are copied beside a link to the data, so that they can name their files as data/...
mkdir -p "$out"
cp "$here"/*.yaml "$here"/../../scenarios/{building-design,hospital-operation,storage-reliability}.yaml "$out"
ln -sfn "$reference/data" "$out/data"

# Usage: solve COMMAND RESULT_NAME FILE [OPTION...]
solve() {
  local command=$1 name=$2
  shift 2
  echo "== $name"
  "${CELLSIM:-cellsim}" "$command" "$@" ${THREADS:+--threads "$THREADS"} --out "$out/$name"
  grep -E '"(total_s|peak_memory_mb)"' "$out/$name/run.json"
}

maitanova() {
  local pumps='districts.0.households.*.heat_pump'
  solve assess batteries "$reference/scenarios/six-batteries.yaml"
  solve assess batteries-daylight "$reference/scenarios/six-batteries.yaml" --set 'reserves={ramps: daylight}'
  solve assess heat-pumps "$out/six-heat-pumps.yaml"
  solve assess heat-pumps-thermostat "$out/six-heat-pumps.yaml" --set "$pumps.schedule=thermostat"
  solve assess measured "$out/measured-battery.yaml"
}

policies() {
  local homes=("$reference/scenarios/six-batteries.yaml" --set format=2) policy protect hours
  for protect in schedule needs; do
    for policy in own-control opposite-request immediate spread; do
      solve run "policy-$policy-$protect" "${homes[@]}" --set "return=$policy" --set "protect=$protect"
    done
    for hours in 1 6 24; do
      solve run "horizon-$hours-$protect" "${homes[@]}" --set return=own-control \
        --set "time.horizon=${hours}h" --set "protect=$protect"
    done
  done
}

market() {
  local rule kw
  for rule in none band lean; do
    for kw in 6 12 18 24 27; do
      solve run "six-$rule-$kw" "$reference/scenarios/market.yaml" --set "market.restore=$rule" \
        --set "market.bids={ up_kw: $kw, down_kw: $kw }"
    done
  done
  capacity() { echo "{ file: data/afrr-de/aFRR2025.csv, column: GERMANY_AVERAGE_CAPACITY_PRICE, where: { PRODUCT: '$1_*' } }"; }
  local town=("$out/town-with-tanks.yaml" --set seed=2 --set requests=null --set time.horizon=2h --set 'series.spot={ generate: price }'
    --set "series.up=$(capacity POS)" --set "series.down=$(capacity NEG)"
    --set 'stresses={ forecast: { forecast_error: { load: 0.3, pv: 0.25, heat: 0.15 } } }'
    --set 'market={ bids: { up_kw: 450, down_kw: 450 }, activation: { series: imbalance, full_kw: 3500000 },
      capacity_eur_per_mw_h: { up: { series: up }, down: { series: down } }, trade_eur_per_mwh: { series: spot },
      energy_eur_per_mwh: { up: { series: spot, add: 60 }, down: { series: spot, scale: -1, add: 60 } },
      penalty_eur_per_mw_h: 40 }')
  for rule in none band lean; do
    solve compare "town-$rule" "${town[@]}" --set "market.restore=$rule" --set time.start=2025-03-03 --set time.end=2025-03-31 \
      --seeds 3
  done
  for kw in 440 470 500 530; do
    solve run "town-bid-$kw" "${town[@]}" --set "market.bids={ up_kw: $kw, down_kw: $kw }"
  done
  solve run town-bid-auto "${town[@]}" --set market.bids=auto
}

gluecker() {
  profile() { echo "{ file: data/homes-2019/profiles.csv, column: $1, unit: $2 }"; }
  local study=("$out/building-design.yaml" --set 'time={ start: 2019-01-01, end: 2020-01-01 }' --set 'envelopes.at=[]'
    --set "series.load=$(profile load_a kW)" --set "series.pv=$(profile pv_a kW)" --set "series.heat=$(profile heat kW)"
    --set "series.outdoor=$(profile temperature_c degC)" --set components.heat_pump.min_part_load=0)
  local four_days=(--set 'representative_days={ count: 4 }') limit=(--set components.heat_storage.kw_per_kwh=0.5)
  local papers_sizes=(--set components.battery.size_kwh=4 --set components.pv.size_kwp=12
    --set components.heat_pump.size_kw=8.2 --set components.heat_storage.size_kwh=10.8
    --set 'sensitivity={ pair: { heat_pump: [1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6], heat_storage: [0.5, 1, 1.5, 2, 2.5] } }')
  solve plan design-four-days "${study[@]}" "${four_days[@]}" "${limit[@]}"
  solve plan design-auto-days "${study[@]}" "${limit[@]}"
  solve plan design-papers-sizes "${study[@]}" "${four_days[@]}" "${papers_sizes[@]}" "${limit[@]}"
  solve plan design-no-power-limit "${study[@]}" "${four_days[@]}" "${papers_sizes[@]}"
}

berg() {
  doe() {
    echo "{ file: data/hospital-doe/$1/crb8760_norm_Seattle_Hospital.dat, annual_kwh: 1000, start: 2021-01-01, step: 1h }"
  }
  local smard=data/smard/Realisierter_Stromverbrauch_202101010000_202201010000_Viertelstunde.csv
  local prices='import_price: 0.179, export_price: 0.155, gas_price: 0.0377'
  local seattle=("$out/hospital-operation.yaml"
    --set "series.load=$(doe electric)" --set "series.heat=$(doe space_heating)" --set "series.cooling=$(doe cooling)"
    --set 'series.spot={ file: data/entsoe/DayAheadPrices_202101010000-202201010000.csv, gaps: previous-day }'
    --set "series.residual_load={ file: $smard, column: Residuallast }"
    --set tariffs.1.import_price.add=0.0807 --set tariffs.1.export_price.add=0.0567)
  solve plan hospital-seattle "${seattle[@]}"
  solve plan hospital-credited "${seattle[@]}" --set emissions.credit_feed_in=true \
    --set "tariffs=[{ name: emissions, minimise: emissions, $prices }]"
  solve plan hospital-generated "$out/hospital-operation.yaml"

  # The reference concept's index with 5 % less and more than the paper's 2,457 MWh of load.
  for load in less:2334 more:2580; do
    solve plan "hospital-${load%:*}-load" "$out/hospital-operation.yaml" --set "site.load.scale=${load#*:}" \
      --set "tariffs=[{ name: fixed, $prices }]" --set concepts.flexible.chp=null
  done
}

mostafa() {
  wpuq() { echo "{ file: data/wpuq/aggregate-hourly.csv, column: $1, unit: $2 }"; }

  # The series are sums over 22 houses, and heat is three times the heat pumps' power.
  local study=("$out/storage-reliability.yaml" --set 'time={ start: 2020-01-01, end: 2020-01-08, step: 60min }'
    --set "series={ load: $(wpuq household_sum_W W), heat: $(wpuq heat_pump_sum_W W), outdoor: $(wpuq temperature_C degC) }"
    --set 'grid={ simbench: data/simbench/1-LV-rural1--0-no_sw }' --set 'heat_pump.node=LV1.101 Bus 4'
    --set heat_pump.size_kw=660 --set failures.further_sizes_kwh=null
    --set 'consumers=[{ name: house, load: { series: load, scale: 0.04545 }, heat_demand: { series: heat, scale: 0.13636 } }]')
  solve plan storage-66-houses "${study[@]}" --set consumers.0.count=66
  solve plan storage-22-houses "${study[@]}" --set consumers.0.count=22 --set uncertainty.epsilons=null \
    --set 'failures.further_sizes_kwh=[302, 755, 1139, 2036, 4000]'
}

town() {
  solve assess town "$reference/scenarios/town.yaml"
  solve assess town-at "$reference/scenarios/town.yaml" --at 2019-12-01T12:00
  solve assess town-all-different "$reference/scenarios/town.yaml" --set 'districts.*.households.*.load.scale=[2, 8]'
}

for part in "$@"; do
  "$part"
done

python3 "$here/figures.py" "$out" | tee "$out/figures.md"
