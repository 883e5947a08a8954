version: 1
name: An RS-485 adapter that echoes is named as the cause
site: house
duration: 60s

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 20s, fault: echo, on: meter, for: 15s}

expect:
  - {after: 20s, within: 5s, then: log has echo}
  - {always: load_w > 1499, from: 1s}
  - {at_end: state is running}
