version: 1
name: A BMS that froze at zero current is believed again when it is alive
site: island
seed: 6997
duration: 171s
plant: {errors: typical}
override:
  droop: {law: adaptive-p-v}
  simulation: {start_soc_percent: 66}
timeline:
  - {at: 15.7s, fault: freeze, on: bms-2, for: 34.8s}
expect:
  - {after: 70.5s, within: 80s, then: state is running}
