# An unknown SoC has a stated fallback, and shows as a fault.
version: 1
name: A silent BMS stops the battery, and the grid takes over
site: house
duration: 90s

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 20s, fault: unplug, on: bms, for: 30s}

expect:
  - {after: 20s, within: 3500ms, then: state is degraded}
  - {always: storage.current_a in -0.5..0.5, from: 24s, until: 50s}
  - {always: load_w > 1499, from: 1s}
  - {at_end: state is running}
