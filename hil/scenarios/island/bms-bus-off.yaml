version: 1
name: A battery whose BMS is not heard carries nothing
site: island
duration: 60s

timeline:
  - {at: 0s, load_w: 6000}
  - {at: 20s, fault: bus-off, on: bms-3, for: 15s}

expect:
  - {always: battery-3.current_a in -0.5..0.5, from: 24s, until: 35s}
  - {always: load_w > 5999, from: 1s}
  - {at_end: state is running}
