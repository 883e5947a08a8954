version: 1
name: An empty battery that asks for charge gets it
site: house
override: {simulation: {start_soc_percent: 0.5}}
duration: 60s

timeline:
  - {at: 0s, load_w: 500}

expect:
  - {after: 0s, within: 10s, then: storage.current_a < -5}
  - {never: storage.current_a > 0.5}
  - {at_end: state is running}
