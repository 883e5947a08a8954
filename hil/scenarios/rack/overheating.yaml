version: 1
name: A hot module derates and then rests, and nobody gets more than its limit
site: rack
override: {rack: {dispatch: fixed, setpoint_w: 38000}}
duration: 100s

timeline:
  - {at: 0s, load_w: 20000}
  - {at: 20s, fault: overheat, on: module-1, kelvin: 50, for: 20s}
  - {at: 40s, fault: overheat, on: module-1, kelvin: 62, for: 20s}

expect:
  - {always: module-1.power_w < 8500, from: 23s, until: 40s}
  - {after: 40s, within: 2s, then: module-1.mode is off}
  - {never: module-2.power_w > 12500}
  - {at_end: state is running}
