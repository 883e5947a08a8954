version: 1
name: Two batteries carry the load of three
site: island
duration: 60s

timeline:
  - {at: 0s, load_w: 6000}
  - {at: 20s, fault: trip, on: converter-1, for: 15s}

expect:
  - {always: load_w > 5999, from: 1s}
  - {at_end: state is running}
