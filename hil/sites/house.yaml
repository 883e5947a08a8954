# A 380 V DC house after Ollas et al. (2024): two grid converters, a battery and PV.
# Check this file with `edgectl check FILE`. docs/site-file.md lists every key.
version: 1
name: house
zone: UTC                       # of the tariff, such as Europe/Berlin

bus:
  nominal_v: 380
  min_v: 350                    # the band that the loads tolerate
  max_v: 410
  largest_load_step_w: 3000     # this much grid converter always stays awake

grid:
  fuse_a: 16
  voltage_v: 400                # line to line
  phases: 3
  # export_limit_w: 2000        # PV is curtailed to keep to it
  # other_load_w: 2000          # the most that AC loads take through the same fuse

control:
  period: 100ms
  dispatch: self-consumption    # or dual-objective, planned
  sharing: master-slave         # or optimal, equal
  beta: 0.03                    # dual-objective: P_lim as a share of the smallest grid converter

planning:                       # for planned dispatch
  tariff: day-night             # invented; `edgectl init day-night tariff.yaml` gives you a copy to edit
  wear_per_kwh: 0.02
  # reserve_percent: 30         # kept for an outage

batteries:
  storage:
    converter: battery
    bms: bms
    capacity_kwh: 7.5
    min_soc_percent: 15
    max_soc_percent: 90
    min_v: 46.0                 # the converter's own cut-offs; take them from the battery's datasheet
    max_v: 56.8
    max_charge_a: 125           # the BMS may lower these, never raise them
    max_discharge_a: 130

# Without the grid, loads are shed from the highest number down, and come back from the lowest up.
loads:
  essentials: {power_w: 1000}   # no relay: always on
  kitchen: {power_w: 2500, relay: 19, priority: 2, shed_below_percent: 15}
  heat-pump: {power_w: 2500, relay: 20, priority: 3, shed_below_percent: 30}

# These endpoints are where `edgectl hil serve` puts the simulated devices. For real ones write, for example,
# tcp://192.0.2.10:502, rtu:///dev/ttyUSB0?baud=38400, can://can0 or slcan:///dev/ttyACM0?bitrate=500000,
# and for the pins gpio://gpiochip0.
io:
  endpoint: tcp://127.0.0.1:15025

devices:
  grid-main:
    role: grid-converter
    profile: edge-converter     # a built-in name, or the path of your own profile file
    endpoint: tcp://127.0.0.1:15021
    rating_w: 9422
    loss: {a: 0.0035, b: 0.02, c: 0.012}   # rating*a + b*|p| + c*p^2/rating; or give a datasheet's `efficiency`
  grid-aux:
    role: grid-converter
    profile: edge-converter
    endpoint: tcp://127.0.0.1:15022
    rating_w: 1663              # 15 % of the fuse's 11,085 W
    loss: {a: 0.0035, b: 0.02, c: 0.012}
  battery:
    role: battery-converter
    profile: edge-converter
    endpoint: tcp://127.0.0.1:15023
    rating_w: 6000
    loss: {a: 0.002, b: 0.018, c: 0.02}
  pv:
    role: pv-converter
    profile: edge-converter
    endpoint: rtu:///tmp/edgectl-house-rs485?baud=38400
    unit: 2
    rating_w: 3680
    loss: {a: 0.003, b: 0.012, c: 0.01}
  meter:
    role: meter
    profile: eastron-sdm630
    endpoint: rtu:///tmp/edgectl-house-rs485?baud=38400
    unit: 1
  bms:
    role: bms
    profile: pylontech-lv
    endpoint: slcan+tcp://127.0.0.1:15024

# mqtt: {broker: "mqtt://192.0.2.20:1883", username: house, password_file: mqtt-password}   # for Home Assistant

# Only the simulator reads this section.
simulation:
  start_soc_percent: 50
