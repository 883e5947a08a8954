version: 1
name: The loss of a board that has only outputs stays an alarm
site: ring
override: {control: {period: 200ms}}
duration: 90s
timeline:
  - {at: 0s, load_w: 400}
  - {at: 20.1s, fault: disconnect, on: io}
expect:
  - {after: 20s, within: 3s, then: log has io on}
  - {never: log has io is back}
