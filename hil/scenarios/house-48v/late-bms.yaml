version: 1
name: A BMS that reports its current late costs one overshoot, and nothing hunts
site: house-48v
override: {control: {sharing: equal}}
duration: 2m

timeline:
  - {at: 0s, load_w: 1100}
  - {at: 10s, fault: bms-limit, on: bms, percent: 5}
  - {at: 30s, fault: lag, on: bms, by: 5s}
  - {at: 40s, load_w: 1500}

expect:
  - {always: storage.current_a in -5..7.5, from: 58s}
