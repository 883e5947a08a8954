version: 1
name: Without the grid, loads are shed by priority and return with it
site: house
override: {simulation: {start_soc_percent: 25}}
duration: 3m

timeline:
  - {at: 0s, load_w: 2400}
  - {at: 20s, fault: grid-loss, for: 60s}

expect:
  - {after: 20s, within: 1s, then: heat-pump.relay is off}
  - {always: kitchen.relay is on}
  - {at_end: heat-pump.relay is on}
  - {at_end: state is running}
