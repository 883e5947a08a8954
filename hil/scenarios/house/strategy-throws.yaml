version: 1
name: A strategy that throws is a visible fault, and the grid holds the bus
site: house
duration: 70s

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 20s, fault: strategy-throws, for: 15s}

expect:
  - {after: 20s, within: 300ms, then: state is fallback}
  - {never: state is running, from: 21s, until: 35s}
  - {at_end: log has strategy failed}
  - {always: load_w > 1499, from: 1s}
  - {at_end: state is running}
