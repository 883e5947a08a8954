version: 1
name: The load steps just as the battery is barred
site: house-48v
seed: 4511
override: {simulation: {start_soc_percent: 44}, control: {dispatch: self-consumption, sharing: equal}}
duration: 105s
timeline:
  - {at: 0s, load_w: 399, pv_w: 2000}
  - {at: 25.1s, load_w: 2395}
  - {at: 55.4s, fault: bms-alarm, on: bms, for: 12.0s}
  - {at: 58.6s, load_w: 2907}
  - {at: 70.1s, load_w: 907}
