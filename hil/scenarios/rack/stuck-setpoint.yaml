version: 1
name: The other modules leave room for one that is stuck at its setpoint
site: rack
override: {simulation: {start_soc_percent: 73}}
duration: 4m

timeline:
  - {at: 0s, load_w: 12800, pv_w: 18100}
  - {at: 180s, fault: ignore-commands, on: module-1}
  - {at: 180s, fault: ignore-commands, on: module-2}
  - {at: 190s, load_w: 10500}

expect:
  - {never: storage.current_a < -21.5, from: 198s}
