# The built-in town: 200 homes in four districts, for a year. `cellsim run` with no scenario runs this file.
# All its series and grids are generated. A [low, high] range is drawn for each home from the seed.
format: 2
seed: 1
time: { start: 2025-01-01, end: 2026-01-01, step: 15min, horizon: 6h, zone: Europe/Berlin }
series:
  imbalance: { generate: imbalance }   # on the scale of Germany
  outdoor: { generate: temperature }
  sun: { generate: irradiance }
  load: { generate: load }             # load, pv and hot water sum to 1,000 kWh a year, so `scale` is in MWh a year
  pv: { generate: pv }
  hot_water: { generate: hot_water }
# Ten times each home's share of the imbalance, were it spread over 21 % of Germany's 40.9 million households.
requests: { series: imbalance, shared_by_households: 8589000, scale: 10 }
strategy: longest-duration
return: own-control
districts:
  - name: old-town
    grid: { generate: { transformer: { rated_kva: 250 }, feeders: 2, spacing_m: 10 }, limits: enforce }
    households:
      - name: flat
        count: 30
        load: { series: load, scale: [1.4, 3], shift: [-1h, 1h] }
      - name: terrace
        count: 20
        load: { series: load, scale: [2.5, 4.5], shift: [-1h, 1h] }
        pv: { share: 0.6, series: pv, scale: [3, 6] }
        battery: &battery
          share: 0.4
          capacity_kwh: [4, 8]
          power_kw: [2.5, 4]
          charge_efficiency: [0.93, 0.97]
          discharge_efficiency: [0.93, 0.97]
          self_discharge_per_hour: 0.00003
          initial_soc: [0.1, 0.5]
        building: &building            # only the homes that draw a heat pump are simulated with it
          tabula: [TH.05, TH.07, TH.08]
          floor_area_m2: [100, 130]
          emitter: radiator
          outdoor: outdoor
          irradiance: sun
          set_c: [20, 22]              # the comfort band reaches 2 K to either side
        heat_pump: &heat-pump
          share: 0.3
          hplib: air-on-off            # sized for the building's loss at -7 °C
          backup_kw: 6
          reaction_time: 1min
          min_duty_cycle: 6min
          storage: &buffer
            volume_l: [300, 600]
            flow_c: 45
            return_c: 35
            deviation_k: 2
            standing_loss_per_hour: 0.005
            initial_soc: [0.3, 0.9]
          hot_water: &hot-water
            draw: { series: hot_water, scale: [1.5, 3] }
            tank: { volume_l: [200, 300], standing_loss_per_hour: 0.005, initial_soc: [0.85, 1] }
  - name: suburb
    grid: { generate: { transformer: { rated_kva: 630 }, feeders: 4, spacing_m: 20 }, limits: enforce }
    households:
      - name: house
        count: 70
        load: { series: load, scale: [2.8, 6], shift: [-1h, 1h] }
        pv: { share: 0.8, series: pv, scale: [5, 12] }
        battery: { <<: *battery, share: 0.6, capacity_kwh: [7, 13], power_kw: [4, 7] }
        building: { <<: *building, tabula: [SFH.07, SFH.09, SFH.10], floor_area_m2: [120, 170] }
        heat_pump: { <<: *heat-pump, share: 0.5, storage: { <<: *buffer, volume_l: [400, 800] } }
        car: &car
          share: 0.2
          capacity_kwh: [45, 75]
          power_kw: 11
          efficiency: 0.92
          trip_kwh: [5, 12]
          departure: ["06:30", "08:30"]
          arrival: ["16:00", "19:30"]
          spread: 45min
          days: workdays
  - name: new-estate
    grid: { generate: { transformer: { rated_kva: 630 }, feeders: 4, spacing_m: 18 }, limits: enforce }
    households:
      - name: house
        count: 50
        load: { series: load, scale: [2.5, 5], shift: [-1h, 1h] }
        pv: { series: pv, scale: [7, 13] }
        battery: { <<: *battery, share: 0.9, capacity_kwh: [8, 15], power_kw: [5, 9] }
        building: { <<: *building, tabula: [SFH.11, SFH.12], floor_area_m2: [120, 160], emitter: floor }
        heat_pump: { hplib: air-on-off, backup_kw: 6, reaction_time: 1min, min_duty_cycle: 6min, hot_water: *hot-water }
        car: { <<: *car, share: 0.3 }
  - name: village
    grid: { generate: { transformer: { rated_kva: 400 }, feeders: 3, spacing_m: 55 }, limits: enforce }
    households:
      - name: farmhouse
        count: 30
        load: { series: load, scale: [5, 10], shift: [-90min, 0h] }
        pv: { share: 0.9, series: pv, scale: [10, 25], curtailable: true }
        battery: { <<: *battery, share: 0.5, capacity_kwh: [10, 20], power_kw: [6, 10] }
        building: { <<: *building, tabula: [SFH.07, SFH.08], floor_area_m2: [160, 220] }
        heat_pump: { <<: *heat-pump, share: 0.4, hplib: ground-on-off, storage: { <<: *buffer, volume_l: [800, 1500] } }
