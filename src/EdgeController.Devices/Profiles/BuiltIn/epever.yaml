# EPEVER Tracer and XTRA chargers, at 115200 8N1. They take no setpoint and have no timeout. Allow timeout_ms=500.
version: 1
name: epever
protocol: modbus
role: pv-charger
modbus:
  table: input
  word_order: low-first
  readable:
    - {from: 0x310C, to: 0x3111}
    - {from: 0x3302, to: 0x3313}
groups:
  control: {every: 500ms, expires: 3s}
  slow: {every: 10s}
points:
  pv_voltage_v:      {address: 0x3100, type: u16, scale: 0.01, max: 300}
  pv_current_a:      {address: 0x3101, type: u16, scale: 0.01, max: 200}
  pv_power_w:        {address: 0x3102, type: u32, scale: 0.01, max: 20000}
  voltage_v:         {address: 0x3104, type: u16, scale: 0.01, max: 100}
  current_a:         {address: 0x3105, type: u16, scale: 0.01, max: 200}
  active_power_w:    {address: 0x3106, type: u32, scale: 0.01, max: 20000}
  # Not every model has this coil; switch those by a relay.
  mode:              {table: coil, address: 0, codes: {off: 0, power: 1}, optional: true}
  load_power_w:      {address: 0x310E, type: u32, scale: 0.01, max: 20000, group: slow}
  temperature_c:     {address: 0x3111, type: s16, scale: 0.01, min: -50, max: 150, group: slow}
  soc_percent:       {address: 0x311A, type: u16, max: 100, group: slow}
  system_voltage_v:  {address: 0x311D, type: u16, scale: 0.01, max: 100, group: slow}
  battery_status:    {address: 0x3200, type: u16, group: slow}
  charger_status:    {address: 0x3201, type: u16, group: slow}
  load_status:       {address: 0x3202, type: u16, group: slow}
  today_max_v:       {address: 0x3302, type: u16, scale: 0.01, group: slow}
  today_min_v:       {address: 0x3303, type: u16, scale: 0.01, group: slow}
  load_total_kwh:    {address: 0x330A, type: u32, scale: 0.01, unavailable: 0xFFFFFFFF, group: slow}
  export_kwh:        {address: 0x3312, type: u32, scale: 0.01, unavailable: 0xFFFFFFFF, group: slow}
  battery_voltage_v: {address: 0x331A, type: u16, scale: 0.01, max: 100, group: slow, optional: true}
  # On the wire, charging is positive.
  battery_current_a: {address: 0x331B, type: s32, scale: 0.01, sign: reversed, min: -300, max: 300, group: slow, optional: true}
identify:
  system_voltage_v: {min: 12, max: 48}
  battery_status: {}
commands:
  # Nothing says whether the coil is saved, so it is treated as if it were.
  enable: {table: coil, address: 0, writes_per_day: 96}
