version: 1
name: Control and the latch go on without the disk
site: rack
override: {rack: {dispatch: fixed, setpoint_w: 5000}}
duration: 7m

timeline:
  - {at: 0s, load_w: 20000}
  - {at: 10s, fault: full-disk}
  - {at: 330s, fault: emergency-stop, for: 2s}
  - {at: 350s, do: reset}

expect:
  - {always: state is running, from: 10s, until: 330s}
  - {at_end: log has state cannot be kept}
  - {always: state is stopped, from: 331s, until: 350s}
  - {at_end: state is running}
