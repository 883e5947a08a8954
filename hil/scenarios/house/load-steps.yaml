version: 1
name: The largest load step, on and off, with an empty battery
site: house
override: {simulation: {start_soc_percent: 15}}
duration: 3m

timeline:
  - {at: 0s, load_w: 100}
  - {at: 40s, load_w: 3100}
  - {at: 100s, load_w: 100}

expect:
  - {always: bus_v in 360..400}
  - {after: 40s, within: 2s, then: grid-main.mode is voltage}
  - {at_end: state is running}
