# A market, buildings and price schedules. Its checkpoint knows this file by its hash, so never change it.
format: 2
seed: 7
time: { start: "2025-02-27T00:00+01:00", end: "2025-03-03T00:00+01:00", step: 60min, horizon: 4h, zone: Europe/Berlin }
series:
  ask: { file: ../format-1/series.csv, column: ask, unit: kW }
  load: { file: ../format-1/series.csv, column: load, unit: kW }
  pv: { file: ../format-1/series.csv, column: pv, unit: kW }
  heat: { file: ../format-1/series.csv, column: heat, unit: kW }
  air: { file: weather.csv, column: air, unit: °C }
  sun: { file: weather.csv, column: sun, unit: W/m2 }
  tap: { file: weather.csv, column: tap, unit: kW }
  spot: { file: weather.csv, column: spot, unit: EUR/kWh }
market:
  bids: { up_kw: 5, down_kw: 4 }
  activation: { series: ask, full_kw: 8 }
  lead_time: 1h
  capacity_eur_per_mw_h: { up: 12, down: 9 }
  energy_eur_per_mwh: { up: 150, down: -20 }
  trade_eur_per_mwh: 90
  penalty_eur_per_mw_h: 40
return: own-control
tariff: { import_price: { series: spot, add: 0.2 } }
stresses:
  all:
    forecast_error: { load: 0.2, pv: 0.2, heat: 0.1 }
    outages: { failures_per_year: 100, mean_repair: 5h }
    late_offers: 0.1
    late_set_points: 0.1
districts:
  - name: north
    grid: { generate: { transformer: { rated_kva: 50 } }, limits: enforce, phases: 3 }
    households:
      - name: home
        count: 2
        load: { series: load, scale: [1, 2] }
        pv: { series: pv, scale: 6, curtailable: true }
        battery: { capacity_kwh: 10, power_kw: 5, charge_efficiency: 0.95, discharge_efficiency: 0.95 }
        building:
          tabula: SFH.09
          floor_area_m2: [120, 180]
          outdoor: air
          irradiance: sun
          latitude: 53
          longitude: 8
          setback: { by_k: 2 }
        heat_pump:
          hplib: air-on-off
          backup_kw: 6
          hot_water: { draw: { series: tap }, tank: { volume_l: 250 } }
  - name: south
    households:
      - table: customers.csv
        name: "{id}"
        load: { series: load }
        battery: { capacity_kwh: "{battery_kwh}", power_kw: 2, schedule: price }
        heat_pump:
          electric_kw: 4
          cop: 3
          heat_demand: { series: heat }
          storage: { capacity_kwh: 20, initial_soc: 0.5 }
          schedule: price
        water_heater: { power_kw: 2, draw: { series: tap }, tank: { volume_l: 150 } }
        car: { capacity_kwh: 50, power_kw: 7, trip_kwh: 9, departure: "07:00", arrival: "18:00" }
