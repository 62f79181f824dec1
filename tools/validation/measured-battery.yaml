# Eighteen days of a measured 22 kWh battery, from the raw export of its energy manager, against the imbalance of 2019.
# run.sh puts the reference data beside this file. The export names no power limit; 10 kW is assumed.
format: 1
time: { start: "2022-10-31", end: "2022-11-18" }
series:
  imbalance:
    { file: data/balancing-de-2019/15m_historic_data_ACE_AEP_FRR.csv, column: ACE_MW, unit: MW, zone: "+01:00", from_year: 2019 }
  charge: &export { file: data/fenecon-home/REP_fenecon_voltage_data_v5_test.csv, column: Ladezustand, gaps: keep }
  pv: { <<: *export, column: Erzeugungsleistung }
  discharge:    # the hybrid inverter's power, less the PV that flows through it
    <<: *export
    column: Beladeleistung(negativ)/Entladeleistung(positiv)
    down_column: Leistung der DC-Erzeuger
requests: { series: imbalance, shared_by_households: 8589000 }
districts:
  - name: site
    households:
      - name: home
        pv: { series: pv }
        battery:
          capacity_kwh: 20.9    # 22 kWh, from a reading of 5 % to 100 %
          power_kw: 10
          charge_efficiency: 0.95
          discharge_efficiency: 0.95
          measured: { power: discharge, positive: discharging, soc: charge, empty_soc: 0.05 }
