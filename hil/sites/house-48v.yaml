# A 48 V DC house after Habibi et al. (2021), from parts that one can buy. The battery sits directly on the bus.
# Check this file with `edgectl check FILE`. docs/site-file.md lists every key; docs/devices.md says how to set the devices up.
version: 1
name: house-48v
zone: UTC                       # of the tariff, such as Europe/Berlin

bus:
  nominal_v: 51.2
  min_v: 46
  max_v: 57
  largest_load_step_w: 2000

grid:
  fuse_a: 32
  phases: 1
  # export_limit_w: 1000        # chargers are switched off to keep to it

control:
  period: 100ms
  dispatch: dual-objective      # or self-consumption
  sharing: master-slave         # or optimal, equal
  beta: 0.05
  max_starts_per_hour: 2        # each start costs a converter two of its 96 EEPROM writes a day

planning:                       # for planned dispatch
  tariff: day-night             # invented; `edgectl init day-night tariff.yaml` gives you a copy to edit
  wear_per_kwh: 0.02

batteries:
  storage:
    bms: bms                    # for several batteries in parallel: [bms-1, bms-2]
    capacity_kwh: 9.6
    min_soc_percent: 15
    max_soc_percent: 90
    min_v: 46.0                 # 16 LFP cells; take these from your battery's datasheet
    max_v: 56.8
    safe_min_v: 49.5            # between these, it may be left for ever with the gateway dead
    safe_max_v: 54.1
    max_charge_a: 100
    max_discharge_a: 150

# These endpoints are where `edgectl hil serve` puts the simulated devices. For real ones write, for example,
# can://can0 for the converters, can://can1 for the battery, and rtu:///dev/ttyUSB0?baud=115200&timeout_ms=500.
devices:
  grid-1:
    role: grid-converter
    profile: meanwell-bic2200
    endpoint: slcan+tcp://127.0.0.1:15031?bitrate=250000
    unit: 0
    rating_w: 2160
    sink_rating_w: 1800
    loss: &bic {a: 0.008, b: 0.04, c: 0.025}    # our guess at 93 %; `edgectl commission` measures it
    ramp_w_per_s: 5000
    start_delay: 2s
  grid-2:
    role: grid-converter
    profile: meanwell-bic2200
    endpoint: slcan+tcp://127.0.0.1:15031?bitrate=250000
    unit: 1
    rating_w: 2160
    sink_rating_w: 1800
    loss: *bic
    ramp_w_per_s: 5000
    start_delay: 2s
  grid-3:
    role: grid-converter
    profile: meanwell-bic2200
    endpoint: slcan+tcp://127.0.0.1:15031?bitrate=250000
    unit: 2
    rating_w: 2160
    sink_rating_w: 1800
    loss: *bic
    ramp_w_per_s: 5000
    start_delay: 2s
  pv-1:
    role: pv-charger
    profile: epever
    endpoint: rtu:///tmp/edgectl-house-48v-chargers?baud=115200&timeout_ms=500
    unit: 1
    rating_w: 1575
    # relay: 20                 # a line of the section `io`, for a model without the on/off coil
  pv-2:
    role: pv-charger
    profile: epever
    endpoint: rtu:///tmp/edgectl-house-48v-chargers?baud=115200&timeout_ms=500
    unit: 2
    rating_w: 1575
  meter:                        # on a line of its own: it cannot talk as fast as the chargers
    role: meter
    profile: eastron-sdm120
    endpoint: rtu:///tmp/edgectl-house-48v-meter?baud=9600
  bms:
    role: bms
    profile: pylontech-lv
    endpoint: slcan+tcp://127.0.0.1:15032

# Only the simulator reads this section.
simulation:
  start_soc_percent: 50
