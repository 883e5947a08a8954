version: 1
name: PV backs off when no battery may charge
site: island
duration: 60s

timeline:
  - {at: 0s, load_w: 2000, pv_w: 8000}
  - {at: 20s, fault: bms-limit, on: bms-1, percent: 0}
  - {at: 20s, fault: bms-limit, on: bms-2, percent: 0}
  - {at: 20s, fault: bms-limit, on: bms-3, percent: 0}

expect:
  - {at_end: pv_w in 1900..2100}
  - {always: load_w > 1999, from: 1s}
