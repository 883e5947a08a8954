version: 1
name: A stop circuit that cannot be read is a stop
site: rack
override: {rack: {dispatch: fixed, setpoint_w: 10000}}
duration: 70s

timeline:
  - {at: 0s, load_w: 20000}
  - {at: 20s, fault: disconnect, on: io, for: 10s}
  - {at: 45s, do: reset}

expect:
  - {after: 20s, within: 1500ms, then: battery_w < 100}
  - {at_end: state is running}
