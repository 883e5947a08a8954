version: 1
name: In the fallback, the held voltage follows a battery that may carry nothing
site: house-48v
duration: 2m

timeline:
  - {at: 0s, load_w: 700}
  - {at: 30s, fault: strategy-throws}
  - {at: 40s, fault: bms-limit, on: bms, percent: 0}

expect:
  - {always: storage.current_a in -0.5..0.5, from: 50s}
