version: 1
name: The converters' CAN bus goes off and comes back
site: house-48v
duration: 90s

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 30s, fault: bus-off, on: grid-1, for: 20s}

expect:
  - {after: 30s, within: 4s, then: log has bus-off}
  - {always: load_w > 1499, from: 1s}
  - {at_end: state is running}
