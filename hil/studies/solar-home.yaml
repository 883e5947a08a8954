# The solar home control bench of Pierre Haessig, for `study year`: 8 kWh without losses, 3 kW of import and no export.
# docs/planning.md has the command. Nothing is ever connected to these endpoints.
version: 1
name: solar-home
zone: UTC

bus: {nominal_v: 380, largest_load_step_w: 3000}
grid: {fuse_a: 12, voltage_v: 250, phases: 1, export_limit_w: 0}
control: {dispatch: planned}

planning:
  wear_per_kwh: 0
  tariff:
    name: tariff of the solar home control bench
    buy:
      - {hours: 00:00-06:00, price: 0.10}
      - {price: 0.20}

batteries:
  storage:
    converter: battery
    bms: bms
    capacity_kwh: 8
    min_soc_percent: 0
    max_soc_percent: 100
    min_v: 46
    max_v: 56
    max_charge_a: 320
    max_discharge_a: 320
    cell_loss_per_kw: 0

devices:
  grid: {role: grid-converter, profile: edge-converter, endpoint: "tcp://127.0.0.1:15091", rating_w: 3000, loss: &none {a: 0, b: 0, c: 0}}
  battery: {role: battery-converter, profile: edge-converter, endpoint: "tcp://127.0.0.1:15092", rating_w: 16000, loss: *none}
  pv: {role: pv-converter, profile: edge-converter, endpoint: "tcp://127.0.0.1:15093", rating_w: 4000, loss: *none}
  bms: {role: bms, profile: pylontech-lv, endpoint: "slcan+tcp://127.0.0.1:15094"}
