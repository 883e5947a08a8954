# A 4 x 12.5 kW SiC PCS rack after Kim et al. (2021), on a site with 30 kW of PV behind its meter.
# Check this file with `edgectl check FILE`. docs/site-file.md lists every key.
version: 1
name: rack
zone: UTC                       # of the timetable and the tariff, such as Asia/Seoul

grid:
  fuse_a: 200
  voltage_v: 380
  phases: 3

control:
  period: 100ms

rack:
  dispatch: peak-cutting        # or fixed, timetable, self-consumption, planned
  peak_w: 50000                 # peak-cutting: the mean import of any quarter of an hour
  grid_charge_percent: 50       # peak-cutting: PV always charges, and the grid up to here
  setpoint_w: 0                 # fixed: positive discharges
  timetable:
    - {days: mon-fri, from: 10:00, to: 12:00, power_w: 5000}
    - {days: sun-thu, from: 23:00, to: 02:00, power_w: -5000}
  selection: runtime-and-temperature
  prefer_below_c: 40            # a warmer module yields to a cooler one
  derate_c: 70
  trip_c: 85

planning:                       # for planned dispatch
  tariff: korea-industrial      # of 2021; `edgectl init korea-industrial tariff.yaml` gives you a copy to edit
  wear_per_kwh: 20

batteries:
  storage:                      # 108 LFP cells of 41.5 Ah
    bms: bms
    capacity_kwh: 14.34
    min_soc_percent: 10
    max_soc_percent: 90         # 80 indoors
    min_v: 313
    max_v: 383
    max_charge_a: 20.75         # 0.5 C
    max_discharge_a: 124.5      # 3 C, but above 1 C for no longer than 25 minutes
    continuous_discharge_a: 41.5
    burst_time: 25m
    cell_loss_per_kw: 0.001

# These endpoints are where `edgectl hil serve` puts the simulated devices. For real ones write, for example,
# gpio://gpiochip0 for the pins, w1://28-0123456789ab for each probe, can://can0 and tcp://192.0.2.11:502.
io:
  endpoint: tcp://127.0.0.1:15048
  emergency_stop: 17            # closed to ground while all is well
  reset: 27
  heartbeat: 22
  contactors:
    battery: {coil: 5, feedback: 6, precharge: 13, precharge_time: 2s}

devices:
  module-1:
    role: pcs-module
    profile: sunspec
    endpoint: tcp://127.0.0.1:15041
    rating_w: 12500
    max_current_a: 31.1
    start_delay: 1s
    # locked_out: true          # for service
    efficiency: &measured       # the paper's Table 7; `edgectl commission` measures yours
      source: {5: 93, 10: 96, 20: 97.1, 30: 97.6, 40: 97.4, 50: 97.5, 60: 97.45, 70: 97.35, 80: 97.3, 90: 97.25, 100: 97.15}
      sink: {5: 80, 10: 92, 20: 96, 30: 97.3, 40: 97.35, 50: 96.9, 60: 96.85, 70: 96.5, 80: 96.3, 90: 96.3, 100: 95.5}
  module-2:
    role: pcs-module
    profile: sunspec
    endpoint: tcp://127.0.0.1:15042
    rating_w: 12500
    max_current_a: 31.1
    start_delay: 1s
    efficiency: *measured
  module-3:
    role: pcs-module
    profile: sunspec
    endpoint: tcp://127.0.0.1:15043
    rating_w: 12500
    max_current_a: 31.1
    start_delay: 1s
    efficiency: *measured
  module-4:
    role: pcs-module
    profile: sunspec
    endpoint: tcp://127.0.0.1:15044
    rating_w: 12500
    max_current_a: 31.1
    start_delay: 1s
    efficiency: *measured
  probe-1: {role: sensor, profile: ds18b20, endpoint: "tcp://127.0.0.1:15047", unit: 1, measures: module-1}
  probe-2: {role: sensor, profile: ds18b20, endpoint: "tcp://127.0.0.1:15047", unit: 2, measures: module-2}
  probe-3: {role: sensor, profile: ds18b20, endpoint: "tcp://127.0.0.1:15047", unit: 3, measures: module-3}
  probe-4: {role: sensor, profile: ds18b20, endpoint: "tcp://127.0.0.1:15047", unit: 4, measures: module-4}
  meter:
    role: meter
    profile: sunspec
    endpoint: tcp://127.0.0.1:15045
  bms:
    role: bms
    profile: pylontech-hv
    endpoint: slcan+tcp://127.0.0.1:15046

# Only the simulator reads this section.
simulation:
  start_soc_percent: 60
  pv_w: 30000
  cooling: {module-1: 0.95, module-2: 1.05, module-3: 1.15, module-4: 1.0}   # temperature rise, relative to normal
