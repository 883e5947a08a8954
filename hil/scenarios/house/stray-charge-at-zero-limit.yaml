version: 1
name: A small current into a battery that may take none raises an alarm
site: house
duration: 90s
timeline:
  - {at: 0s, load_w: 500, pv_w: 0}
  - {at: 10s, fault: bms-limit, on: bms, percent: 0}
  - {at: 20s, fault: stray-load, on: bms, watts: -43}
expect:
  - {after: 20s, within: 30s, then: log has the battery is charged with 0.6 A}
