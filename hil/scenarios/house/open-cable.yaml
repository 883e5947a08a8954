version: 1
name: The bus survives an open cable to its holder
site: house
duration: 70s

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 20s, fault: open-cable, on: battery, for: 20s}

expect:
  - {always: load_w > 1499, from: 1s}
  - {at_end: state is running}
