# Hosting capacity: at what share of homes with a heat pump and a car does a feeder break its limits? Two winter weeks,
# with and without price herding (cars charge in the cheapest hours), balancing (requests) and dimming. As one line:
#
#   cellsim sweep hosting-capacity.yaml --seeds 10 --figure actual_violation_steps --limit 0 --figure max_loading
#     --vary districts.0.households.0.heat_pump.share+districts.0.households.0.car.share=0..1:0.2
#     --vary districts.0.households.0.car.schedule=on-arrival,price
#     --vary requests.scale=0,40 --vary districts.0.grid.dimming=false,true
#
# All its series and the grid are generated. For your own feeder, put its file under `grid`.
format: 2
time: { start: 2025-01-13, end: 2025-01-27, step: 15min, horizon: 2h, zone: Europe/Berlin }
series:
  imbalance: { generate: imbalance }
  outdoor: { generate: temperature }
  price: { generate: price }
  load: { generate: load, variants: 16 }
  heat: { generate: heat, variants: 8 }
requests: { series: imbalance, shared_by_households: 8589000, scale: 40 }
tariff: { import_price: { series: price, add: 0.2 } }
districts:
  - name: feeder
    # With `limits: monitor` the aggregator does not know the grid, and only dimming protects it.
    grid: { generate: { transformer: { rated_kva: 160 }, feeders: 2, spacing_m: 20 }, limits: monitor, dimming: false }
    households:
      - name: house
        count: 40
        load: { series: load, scale: [2.5, 5], shift: [-1h, 1h] }
        heat_pump:
          share: 0.5
          electric_kw: [4.5, 6]
          cop: { carnot_share: [0.42, 0.5], outdoor: outdoor, heating_curve: [[-10, 50], [15, 40]] }
          heat_demand: { series: heat, scale: [9, 14], shift: [-1h, 1h] }
          storage: { volume_l: [500, 900], flow_c: 45, return_c: 35, initial_soc: [0.3, 0.9] }
        car:
          share: 0.5
          capacity_kwh: 60
          power_kw: 11
          trip_kwh: [6, 16]
          departure: ["06:30", "08:30"]
          arrival: ["16:00", "20:00"]
          spread: 1h
          schedule: on-arrival
