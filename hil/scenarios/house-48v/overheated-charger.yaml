version: 1
name: An overheated charger is switched off before it restarts again and again
site: house-48v
seed: 1819
override: {simulation: {start_soc_percent: 13}, control: {dispatch: dual-objective, sharing: master-slave}}
duration: 295s
timeline:
  - {at: 0s, load_w: 1376, pv_w: 2008}
  - {at: 67.6s, load_w: 65}
  - {at: 96.7s, fault: delay, on: meter, by: 1500ms, for: 0.3s}
  - {at: 117s, do: reset}
  - {at: 149.4s, pv_w: 2914}
  - {at: 206s, fault: overheat, on: pv-2, kelvin: 55, for: 89.0s}
  - {at: 209.4s, fault: corrupt, on: grid-1, percent: 30, for: 75.0s}
  - {at: 215.4s, pv_w: 2933}
