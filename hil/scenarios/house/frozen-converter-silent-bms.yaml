version: 1
name: The grid converters do not work against each other when the battery converter freezes
site: house
seed: 4535
override: {simulation: {start_soc_percent: 88}, control: {dispatch: self-consumption, sharing: equal}}
duration: 106s
timeline:
  - {at: 0s, load_w: 695, pv_w: 2830}
  - {at: 48.2s, fault: freeze, on: battery, for: 51.0s}
  - {at: 48.8s, fault: bus-off, on: bms, for: 45.0s}
  - {at: 55.9s, load_w: 3695}
