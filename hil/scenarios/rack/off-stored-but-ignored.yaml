version: 1
name: A module that once stored its stop without acting on it is told again
site: rack
override: {rack: {dispatch: fixed, setpoint_w: 20000}}
duration: 60s

timeline:
  - {at: 0s, load_w: 20000}
  - {at: 20s, fault: ignore-commands, on: module-1, for: 10s}
  - {at: 22s, fault: emergency-stop}

expect:
  - {after: 30s, within: 2s, then: module-1.mode is off}
