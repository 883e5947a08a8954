version: 1
name: The service is killed and started again without a flicker
site: house
duration: 25s

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 10s, fault: kill, for: 5s}

expect:
  - {after: 10s, within: 2500ms, then: grid-main.mode is voltage}
  - {always: load_w > 1499, from: 1s}
  - {at_end: state is running}
