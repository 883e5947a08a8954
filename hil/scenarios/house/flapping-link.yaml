version: 1
name: A link that comes and goes does not start its converter again and again
site: house
duration: 12m

timeline:
  - {at: 0s, load_w: 1200}
  - {at: 10s, fault: drop, on: battery, percent: 30, for: 10m}
  - {at: 10s, fault: corrupt, on: grid-aux, percent: 30, for: 10m}

expect:
  - {at_end: state is running}
