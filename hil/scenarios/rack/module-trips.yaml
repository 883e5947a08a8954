version: 1
name: A tripped module's share moves within three cycles
site: rack
override: {rack: {dispatch: fixed, setpoint_w: 20000}}
duration: 60s

timeline:
  - {at: 0s, load_w: 20000}
  - {at: 20s, fault: trip, on: module-2, for: 20s}

expect:
  - {always: grid_w in -100..100, from: 20500ms, until: 40s}
  - {at_end: state is running}
