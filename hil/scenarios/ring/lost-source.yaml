version: 1
name: A lost source is named
site: ring
duration: 60s

timeline:
  - {at: 0s, load_w: 600}
  - {at: 20s, fault: open-cable, on: source-2, for: 15s}

expect:
  - {after: 20s, within: 7s, then: log has source-2 is lost}
  - {always: load_w > 599, from: 1s}
  - {at_end: state is running}
