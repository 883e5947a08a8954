version: 1
name: A cycle that hangs is silence, and the converters fall back
site: house
duration: 45s

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 10s, fault: stall, for: 10s}

expect:
  - {after: 10s, within: 2500ms, then: grid-main.mode is voltage}
  - {always: load_w > 1499, from: 1s}
  - {at_end: state is running}
