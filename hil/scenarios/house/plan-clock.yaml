# The bench's wall clock begins at midnight, in the cheap hours.
version: 1
name: A plan waits for a clock, visibly, and follows its jump
site: house
override:
  zone: UTC
  control: {dispatch: planned}
  planning: {tariff: {buy: [{hours: "00:00-01:00", price: 0.1}, {price: 0.5}]}}
  simulation: {start_soc_percent: 30}
duration: 5m

timeline:
  - {at: 0s, load_w: 1200}
  - {at: 0s, fault: clock-unset, for: 1m}
  - {at: 3m, fault: clock-jump, hours: 20}

expect:
  - {always: state is degraded, from: 20s, until: 1m}
  - {always: grid_w < 100, from: 30s, until: 1m}
  - {at_end: log has clock is not synchronised}
  - {after: 1m, within: 30s, then: battery_w < -2000}
  - {after: 3m, within: 30s, then: battery_w > -100}
  - {at_end: state is running}
