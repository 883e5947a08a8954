version: 1
name: A hob does not hand the bus to and fro when the battery is full and the sun shines
site: house
override: {simulation: {start_soc_percent: 90}}
duration: 5m
timeline:
  - {at: 0s, load_w: 300, pv_w: 1300}
  - {at: 30s, pulse_w: 2000, on_for: 3s, off_for: 3s}
expect:
  - {always: state is running, from: 5s}
  - {always: pv_w > 1265, from: 20s}
