version: 1
name: A converter whose readings freeze does not drop the bus
site: house
duration: 2m

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 20s, fault: freeze, on: grid-main, for: 30s}
  - {at: 25s, fault: bms-alarm, on: bms, for: 20s}

expect:
  - {always: load_w > 1499, from: 1s}
  - {at_end: state is running}
