version: 1
name: The modules stop without the grid and resume with it
site: rack
override: {rack: {dispatch: fixed, setpoint_w: 10000}}
duration: 70s

timeline:
  - {at: 0s, load_w: 20000}
  - {at: 20s, fault: grid-loss, for: 15s}

expect:
  - {after: 20s, within: 1s, then: state is degraded}
  - {at_end: battery_w > 10000}
  - {at_end: state is running}
