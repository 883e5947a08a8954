# The guest's site: a device on each kind of link that the service's sandbox must let through.
version: 1
name: guest
bus: {nominal_v: 380, largest_load_step_w: 3000}
grid: {fuse_a: 16}
control: {period: 500ms, device_timeout: 6s, dispatch: self-consumption}

batteries:
  storage: {converter: battery, bms: bms, capacity_kwh: 7.5, min_v: 46, max_v: 56.8, max_charge_a: 125, max_discharge_a: 130}

loads:
  garage: {power_w: 2000, relay: 3}

io: {endpoint: "gpio://gpiochip0", emergency_stop: 1, reset: 2}

devices:
  grid: {role: grid-converter, profile: edge-converter, endpoint: "tcp://127.0.0.1:15021?timeout_ms=1000", rating_w: 9000}
  battery: {role: battery-converter, profile: edge-converter, endpoint: "tcp://127.0.0.1:15022?timeout_ms=1000", rating_w: 6000}
  meter: {role: meter, profile: eastron-sdm630, endpoint: "rtu:///dev/ttyS1?baud=38400&timeout_ms=1000"}
  bms: {role: bms, profile: pylontech-lv, endpoint: "can://vcan0"}
