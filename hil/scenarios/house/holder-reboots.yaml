version: 1
name: A converter that reboots without its settings is set up again
site: house
duration: 100s

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 20s, fault: reboot, on: battery, for: 5s}

expect:
  - {always: load_w > 1499, from: 1s}
  - {at_end: battery.mode is voltage}
  - {at_end: state is running}
