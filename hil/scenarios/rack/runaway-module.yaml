version: 1
name: A silent module whose timer is dead is stopped by the contactor
site: rack
override: {rack: {dispatch: fixed, setpoint_w: 20000}}
duration: 60s

timeline:
  - {at: 0s, load_w: 20000}
  - {at: 20s, fault: dead-timeout, on: module-1}
  - {at: 20s, fault: unplug, on: module-1}

expect:
  - {after: 20s, within: 10s, then: contactors is open}
  - {at_end: log has no command stopped}
