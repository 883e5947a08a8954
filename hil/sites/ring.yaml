# A 24 V DC ring after the GEDAE laboratory's: three PV and lead-acid sources and three load banks around 200 m of cable.
# Any radial or meshed network can be described in the same way. docs/networks.md lists every key.
version: 1
name: ring

bus:
  nominal_v: 24
  min_v: 22
  max_v: 30

network:
  circulating_limit_a: 5
  segments:                     # both conductors
    - {from: source-1, to: load-1, ohm: 0.03333}
    - {from: load-1, to: source-2, ohm: 0.03333}
    - {from: source-2, to: load-2, ohm: 0.03333}
    - {from: load-2, to: source-3, ohm: 0.03333}
    - {from: source-3, to: load-3, ohm: 0.03333}
    - {from: load-3, to: source-1, ohm: 0.03333}

sources:
  source-1:
    charger: pv-1
    sensors: output-1
    pv_wp: 476.5
    capacity_ah: 132
    empty_v: 23.4
    full_v: 25.6
    internal_ohm: 0.02
    absorption_v: 29.4
    float_v: 27.0
  source-2:
    charger: pv-2
    sensors: output-2
    pv_wp: 476.5
    capacity_ah: 132
    empty_v: 23.4
    full_v: 25.6
    internal_ohm: 0.02
    absorption_v: 29.4
    float_v: 27.0
  source-3:
    charger: pv-3
    sensors: output-3
    pv_wp: 476.5
    capacity_ah: 132
    empty_v: 23.4
    full_v: 25.6
    internal_ohm: 0.02
    absorption_v: 29.4
    float_v: 27.0

loads:                          # priority 1 is kept longest
  load-1: {relay: 19, priority: 1, power_w: 200, shed_below_percent: 20, sensors: shunt-1}
  load-2: {relay: 20, priority: 2, power_w: 200, shed_below_percent: 30, sensors: shunt-2}
  load-3: {relay: 21, priority: 3, power_w: 200, shed_below_percent: 40, sensors: shunt-3}

# These endpoints are where `edgectl hil serve` puts the simulated devices. For real ones write, for example,
# gpio://gpiochip0 for the relays, i2c:///dev/i2c-1 for the ADS1115, and rtu:///dev/ttyUSB0?baud=115200.
io:
  endpoint: tcp://127.0.0.1:15061

devices:
  pv-1: {role: sensor, profile: epever, endpoint: "rtu:///tmp/edgectl-ring-chargers?baud=115200", unit: 1}
  pv-2: {role: sensor, profile: epever, endpoint: "rtu:///tmp/edgectl-ring-chargers?baud=115200", unit: 2}
  pv-3: {role: sensor, profile: epever, endpoint: "rtu:///tmp/edgectl-ring-chargers?baud=115200", unit: 3}
  shunt-1: {role: sensor, profile: pzem-017, endpoint: "rtu:///tmp/edgectl-ring-shunts?baud=9600&stop=2", unit: 1}
  shunt-2: {role: sensor, profile: pzem-017, endpoint: "rtu:///tmp/edgectl-ring-shunts?baud=9600&stop=2", unit: 2}
  shunt-3: {role: sensor, profile: pzem-017, endpoint: "rtu:///tmp/edgectl-ring-shunts?baud=9600&stop=2", unit: 3}
  # A source can also take current, so each has a transducer that gives 2.048 V at zero and 25 mV for each ampere.
  output-1: {role: sensor, profile: ads1115, endpoint: "tcp://127.0.0.1:15062", settings: {channel: 0, point: current_a, scale: 40, offset: -81.92}}
  output-2: {role: sensor, profile: ads1115, endpoint: "tcp://127.0.0.1:15062", settings: {channel: 1, point: current_a, scale: 40, offset: -81.92}}
  output-3: {role: sensor, profile: ads1115, endpoint: "tcp://127.0.0.1:15062", settings: {channel: 2, point: current_a, scale: 40, offset: -81.92}}

# Only the simulator and the studies read this section.
simulation:
  start_soc_percent: 81.82      # 25.2 V at rest
  ambient_c: 28
