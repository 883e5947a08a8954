version: 1
name: A slow CAN bus does not leave a barred battery to carry the load
site: house-48v
seed: 4421
override: {simulation: {start_soc_percent: 42}, control: {dispatch: self-consumption, sharing: equal}, grid: {export_limit_w: 0}}
duration: 104s
timeline:
  - {at: 0s, load_w: 1026}
  - {at: 35.4s, fault: delay, on: grid-1, by: 1500ms, for: 3.8s}
  - {at: 36.4s, fault: bms-limit, on: bms, percent: 0, for: 37.0s}
  - {at: 64.1s, load_w: 1323}
