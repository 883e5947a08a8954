version: 1
name: A module that stores its setpoint but gives nothing is passed over
site: rack
override: {rack: {dispatch: fixed, setpoint_w: 4000}}
duration: 80s
timeline:
  - {at: 0s, load_w: 20000, pv_w: 0}
  - {at: 30s, fault: under-deliver, on: module-1, percent: 0}
expect:
  - {always: module-1.power_w > 3900, from: 20s, until: 30s}
  - {after: 30s, within: 20s, then: log has but was told 4000 W}
  - {always: grid_w in 15900..16100, from: 50s}
