version: 1
name: A converter that ignores its commands is passed over
site: house
override: {simulation: {start_soc_percent: 15}}
duration: 2m

timeline:
  - {at: 0s, load_w: 200}
  - {at: 20s, fault: ignore-commands, on: grid-main, for: 20s}
  - {at: 25s, load_w: 2500}

expect:
  - {after: 25s, within: 7s, then: log has does not follow}
  - {always: load_w > 2499, from: 26s}
  - {at_end: state is running}
