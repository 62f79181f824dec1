# Six battery homes in winter, asked for 15 kW up on two evenings, when their batteries hold too little.
format: 2
time: { start: 2025-01-06, end: 2025-01-08, step: 60min, horizon: 1h }
series:
  load: { generate: load, variants: 4 }
  pv: { generate: pv }
requests:
  events:
    - { start: 2025-01-06T18:00, duration: 2h, power_kw: 15 }
    - { start: 2025-01-07T18:00, duration: 2h, power_kw: 15 }
protect: needs    # offers may use what the homes would have used themselves later
districts:
  - name: street
    households:
      - name: home
        count: 6
        load: { series: load, scale: [3, 6] }
        pv: { series: pv, scale: [5, 12] }
        battery: { capacity_kwh: 10, power_kw: 5, charge_efficiency: 0.95, discharge_efficiency: 0.95, initial_soc: 0 }
