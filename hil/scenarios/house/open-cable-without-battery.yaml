version: 1
name: Behind the holder's open cable, the other grid converter gets its whole rating
site: house
override: {control: {sharing: equal}}
duration: 60s

timeline:
  - {at: 0s, load_w: 1400}
  - {at: 10s, fault: bms-alarm, on: bms}
  - {at: 20s, fault: open-cable, on: grid-main}

expect:
  - {at_end: grid-aux.power_w > 1400}
