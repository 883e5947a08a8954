# A 750 V DC island after Lee et al. (2020): three unlike batteries that share by droop.
# For one gateway per battery, give each a copy of this file with only its own battery and devices.
version: 1
name: island

bus:
  nominal_v: 750
  min_v: 680
  max_v: 820
  droop_v: 15                   # of P-V, and of the fallback
  standby_band_v: 35
  largest_load_step_w: 8000

droop:
  law: ic-v                     # or soc-v, p-v, adaptive-p-v
  ic_slope_v: 100               # per USD/kWh
  nominal_ic: 0.1
  soc_slope_v: 30
  local_ohm: 0.001              # next to none, as in the paper: the cables alone share a step
  # restoration_time: 1m        # brings the bus slowly back to nominal

# The paper neglects losses, so here they are zero. Remove `loss` and `cell_loss_per_kw` for typical ones.
batteries:
  battery-1:
    converter: converter-1
    bms: bms-1
    capacity_kwh: 10
    cost: 5500
    cycle_life: {b0: 2732, b1: 0.68, b2: 1.64}    # or {cycles_at_depth: {20: 30300, 50: 9940, 80: 4410}}
    min_soc_percent: 5
    max_soc_percent: 97
    min_v: 320
    max_v: 400
    max_charge_a: 30
    max_discharge_a: 32
    cell_loss_per_kw: 0
  battery-2:
    converter: converter-2
    bms: bms-2
    capacity_kwh: 8
    cost: 2800
    cycle_life: {b0: 1591, b1: 2.089, b2: 0}
    min_soc_percent: 5
    max_soc_percent: 97
    min_v: 320
    max_v: 400
    max_charge_a: 30
    max_discharge_a: 32
    cell_loss_per_kw: 0
  battery-3:
    converter: converter-3
    bms: bms-3
    capacity_kwh: 9
    cost: 6300
    cycle_life: {b0: 4000, b1: 0.19, b2: 1.69}    # the paper prints 765, which its own results contradict
    min_soc_percent: 5
    max_soc_percent: 97
    min_v: 320
    max_v: 400
    max_charge_a: 30
    max_discharge_a: 32
    cell_loss_per_kw: 0

# These endpoints are where `edgectl hil serve` puts the simulated devices.
devices:
  converter-1:
    role: battery-converter
    profile: edge-converter
    endpoint: tcp://127.0.0.1:15051
    rating_w: 10000
    cable_ohm: 0.3
    loss: {a: 0, b: 0, c: 0}
  bms-1: {role: bms, profile: pylontech-hv, endpoint: "slcan+tcp://127.0.0.1:15054"}
  converter-2:
    role: battery-converter
    profile: edge-converter
    endpoint: tcp://127.0.0.1:15052
    rating_w: 10000
    cable_ohm: 0.3
    loss: {a: 0, b: 0, c: 0}
  bms-2: {role: bms, profile: pylontech-hv, endpoint: "slcan+tcp://127.0.0.1:15055"}
  converter-3:
    role: battery-converter
    profile: edge-converter
    endpoint: tcp://127.0.0.1:15053
    rating_w: 10000
    cable_ohm: 0.3
    loss: {a: 0, b: 0, c: 0}
  bms-3: {role: bms, profile: pylontech-hv, endpoint: "slcan+tcp://127.0.0.1:15056"}
  pv:
    role: pv-converter
    profile: edge-converter
    endpoint: tcp://127.0.0.1:15057
    rating_w: 10000
    cable_ohm: 0.001
    loss: {a: 0, b: 0, c: 0}

# Only the simulator and the studies read this section.
simulation:
  start_soc_percent: {battery-1: 65, battery-2: 75, battery-3: 60}
