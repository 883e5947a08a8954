version: 1
name: The grid takes over when the BMS corrects its SoC to below the window
site: house
override: {simulation: {start_soc_percent: 25}}
duration: 90s
timeline:
  - {at: 0s, load_w: 1500, pv_w: 0}
  - {at: 30s, fault: soc-jump, on: bms, percent: -15}
expect:
  - {always: battery_w > 1400, from: 20s, until: 30s}
  - {always: battery_w < 20, from: 36s}
  - {never: bus_v < 370}
