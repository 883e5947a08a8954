# The bench's wall clock begins at midnight.
version: 1
name: A timetable waits for a clock, and follows its jumps
site: rack
override: {rack: {dispatch: timetable, timetable: [{from: "00:00", to: "01:00", power_w: 5000}]}}
duration: 2m

timeline:
  - {at: 0s, load_w: 20000}
  - {at: 0s, fault: clock-unset, for: 30s}
  - {at: 60s, fault: clock-jump, hours: 5, for: 30s}

expect:
  - {always: battery_w < 100, until: 30s}
  - {at_end: log has clock is not set}
  - {after: 30s, within: 5s, then: battery_w > 5000}
  - {always: grid_w > 19900, from: 63s, until: 90s}
  - {at_end: battery_w > 5000}
