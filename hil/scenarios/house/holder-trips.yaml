version: 1
name: The standby converters catch the bus when its holder trips
site: house
duration: 90s

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 20s, fault: trip, on: battery, for: 20s}

expect:
  - {after: 20s, within: 500ms, then: grid-aux.mode is voltage}
  - {always: load_w > 1499, from: 1s}
  - {at_end: state is running}
