version: 1
name: In the fallback, a barred battery is relieved of a load step in time
site: house-48v
duration: 2m

timeline:
  - {at: 0s, load_w: 150}
  - {at: 20s, fault: strategy-throws}
  - {at: 22s, fault: bms-alarm, on: bms}
  - {at: 60s, load_w: 2150}

expect:
  - {always: storage.current_a in -0.5..0.5, from: 70s}
