version: 1
name: The converters' least currents do not add up in a barred battery
site: house-48v
override: {control: {dispatch: self-consumption, sharing: equal}}
duration: 90s

timeline:
  - {at: 0s, load_w: 8}
  - {at: 20s, fault: bms-alarm, on: bms}

expect:
  - {always: storage.current_a in -0.5..0.5, from: 25s}
