version: 1
name: The emergency stop acts within two cycles, and stays latched across a restart
site: rack
override: {rack: {dispatch: fixed, setpoint_w: 20000}}
duration: 70s

timeline:
  - {at: 0s, load_w: 20000}
  - {at: 20s, fault: emergency-stop, for: 3s}
  - {at: 28s, fault: kill, for: 2s}
  - {at: 45s, do: reset}

expect:
  - {after: 20s, within: 250ms, then: battery_w < 100}
  - {always: contactors is open, from: 21s, until: 45s}
  - {at_end: battery_w > 20000}
  - {at_end: state is running}
