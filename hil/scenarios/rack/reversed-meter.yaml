version: 1
name: A meter with a reversed sign is named, and the rack rests
site: rack
override: {rack: {dispatch: self-consumption}}
duration: 3m
timeline:
  - {at: 0s, load_w: 500, pv_w: 0}
  - {at: 0s, fault: reverse, on: meter}
expect:
  - {after: 0s, within: 60s, then: log has the sign of its power is reversed}
  - {always: battery_w in -100..100, from: 65s}
