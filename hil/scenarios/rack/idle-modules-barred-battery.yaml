version: 1
name: Modules do not idle out their minimum time on a barred battery
site: rack
override: {rack: {dispatch: fixed, setpoint_w: 30000}}
duration: 40s

timeline:
  - {at: 0s, load_w: 20000}
  - {at: 20s, fault: bms-alarm, on: bms}

expect:
  - {always: storage.current_a < 0.1, from: 23s}
