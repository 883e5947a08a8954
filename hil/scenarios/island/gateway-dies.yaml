version: 1
name: Without the gateway the batteries share equally
site: island
duration: 60s

timeline:
  - {at: 0s, load_w: 6000}
  - {at: 20s, fault: kill, for: 15s}

expect:
  - {always: converter-2.power_w in 1990..2010, from: 23s, until: 35s}
  - {always: load_w > 5999, from: 1s}
  - {at_end: state is running}
