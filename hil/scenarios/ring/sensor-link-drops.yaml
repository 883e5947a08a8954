version: 1
name: The converter chip's link drops and comes back
site: ring
duration: 60s

timeline:
  - {at: 0s, load_w: 600}
  - {at: 20s, fault: disconnect, on: output-1, for: 10s}

expect:
  - {after: 20s, within: 4s, then: state is degraded}
  - {always: load_w > 599, from: 1s}
  - {at_end: state is running}
