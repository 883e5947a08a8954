version: 1
name: A welded contactor latches when the service stops
site: rack
override: {rack: {dispatch: fixed, setpoint_w: 10000}}
duration: 45s

timeline:
  - {at: 0s, load_w: 20000}
  - {at: 10s, fault: weld}
  - {at: 15s, do: stop}
  - {at: 30s, do: start}

expect:
  - {at_end: log has welded}
  - {always: battery_w < 100, from: 20s}
