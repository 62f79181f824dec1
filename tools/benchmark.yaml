# The shape of all benchmarks: homes with PV, battery, heat pump and heat storage, 100 to a district, on generated series.
format: 1
time: { start: 2025-01-01, end: 2026-01-01, step: 15min, horizon: 6h }
series:
  imbalance: { generate: imbalance }
  load: { generate: load, variants: 8 }
  pv: { generate: pv, variants: 4 }
  heat: { generate: heat, variants: 4 }
requests: { series: imbalance, shared_by_households: 8589000, scale: 10 }
districts:
  - name: district
    count: 10
    households:
      - name: home
        count: 100
        load: { series: load, scale: [3, 8] }
        pv: { series: pv, scale: [7, 13] }
        battery: { capacity_kwh: [6, 15], power_kw: [4, 9], charge_efficiency: 0.95, discharge_efficiency: 0.95 }
        heat_pump:
          electric_kw: 4.5
          cop: 3
          heat_demand: { series: heat, scale: [8, 18] }
          storage: { capacity_kwh: 11.6, initial_soc: [0.3, 0.9] }
