version: 1
name: The reserve is kept without a plan, and refilled with one
site: house
override:
  control: {dispatch: planned}
  planning: {tariff: flat, reserve_percent: 60}
  simulation: {start_soc_percent: 40}
duration: 3m

timeline:
  - {at: 0s, load_w: 3000}
  - {at: 0s, fault: clock-unset, for: 1m}

expect:
  - {always: battery_w < 50, from: 15s}
  - {at_end: battery_w < -500}
