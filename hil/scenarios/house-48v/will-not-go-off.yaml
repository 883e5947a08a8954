version: 1
name: A converter that ignores its stop for a while does not use up its EEPROM writes
site: house-48v
duration: 6m

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 10s, fault: bms-alarm, on: bms, for: 20s}
  - {at: 25s, fault: ignore-commands, on: grid-1, for: 60s}
  - {at: 40s, fault: kill, for: 2s}

expect:
  - {never: log has EEPROM}
  - {at_end: grid-1.mode is off}
