version: 1
name: A small current does not stay in a battery that has just been barred
site: house-48v
seed: 1795
override: {simulation: {start_soc_percent: 51}, control: {dispatch: dual-objective, sharing: optimal}}
duration: 107s
timeline:
  - {at: 0s, load_w: 2195, pv_w: 234}
  - {at: 43.4s, fault: strategy-throws, for: 49.0s}
  - {at: 57.4s, fault: bms-alarm, on: bms, for: 15.0s}
  - {at: 62.5s, load_w: 2979}
  - {at: 84s, load_w: 979}
