# The town of the market tables: the built-in one, with heat pumps on plain storages and without cars.
# All its series and grids are generated. A [low, high] range is drawn for each home from the seed.
format: 2
seed: 1
time: { start: 2025-01-01, end: 2026-01-01, step: 15min, horizon: 6h, zone: Europe/Berlin }
series:
  imbalance: { generate: imbalance }   # on the scale of Germany
  outdoor: { generate: temperature }
  load: { generate: load }             # load, pv and heat sum to 1,000 kWh a year, so `scale` is in MWh a year
  pv: { generate: pv }
  heat: { generate: heat }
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
        heat_pump: &heat-pump
          share: 0.3
          electric_kw: [4.5, 5.5]
          cop: { carnot_share: [0.42, 0.5], outdoor: outdoor, heating_curve: [[-10, 50], [15, 40]] }
          heat_demand: { series: heat, scale: [9, 14], shift: [-1h, 1h] }
          reaction_time: 1min
          min_duty_cycle: 6min
          storage: &tank
            volume_l: [400, 800]
            flow_c: 45
            return_c: 35
            deviation_k: 2
            standing_loss_per_hour: 0.005
            initial_soc: [0.3, 0.9]
  - name: suburb
    grid: { generate: { transformer: { rated_kva: 630 }, feeders: 4, spacing_m: 20 }, limits: enforce }
    households:
      - name: house
        count: 70
        load: { series: load, scale: [2.8, 6], shift: [-1h, 1h] }
        pv: { share: 0.8, series: pv, scale: [5, 12] }
        battery: { <<: *battery, share: 0.6, capacity_kwh: [7, 13], power_kw: [4, 7] }
        heat_pump:
          <<: *heat-pump
          share: 0.5
          electric_kw: [5.5, 7]
          heat_demand: { series: heat, scale: [11, 18], shift: [-1h, 1h] }
          storage: { <<: *tank, volume_l: [600, 1000] }
  - name: new-estate
    grid: { generate: { transformer: { rated_kva: 630 }, feeders: 4, spacing_m: 18 }, limits: enforce }
    households:
      - name: house
        count: 50
        load: { series: load, scale: [2.5, 5], shift: [-1h, 1h] }
        pv: { series: pv, scale: [7, 13] }
        battery: { <<: *battery, share: 0.9, capacity_kwh: [8, 15], power_kw: [5, 9] }
        heat_pump:
          <<: *heat-pump
          share: 1
          electric_kw: [2.5, 3.5]
          cop: { carnot_share: [0.45, 0.52], outdoor: outdoor, heating_curve: [[-10, 40], [15, 35]] }
          heat_demand: { series: heat, scale: [5, 9], shift: [-1h, 1h] }
          storage: { <<: *tank, flow_c: 40, return_c: 30 }
  - name: village
    grid: { generate: { transformer: { rated_kva: 400 }, feeders: 3, spacing_m: 55 }, limits: enforce }
    households:
      - name: farmhouse
        count: 30
        load: { series: load, scale: [5, 10], shift: [-90min, 0h] }
        pv: { share: 0.9, series: pv, scale: [10, 25], curtailable: true }
        battery: { <<: *battery, share: 0.5, capacity_kwh: [10, 20], power_kw: [6, 10] }
        heat_pump:
          <<: *heat-pump
          share: 0.4
          electric_kw: [6, 8]
          cop: { carnot_share: [0.45, 0.5], outdoor: outdoor, source_c: 5, heating_curve: [[-10, 50], [15, 40]] }
          heat_demand: { series: heat, scale: [18, 26], shift: [-1h, 1h] }
          storage: { <<: *tank, volume_l: [800, 1500] }
