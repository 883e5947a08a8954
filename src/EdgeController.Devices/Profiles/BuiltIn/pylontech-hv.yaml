# The high-voltage Pylontech protocol. `unit` is the rack's address, 0 to 15. It answers a request, and opens its relay without one.
version: 1
name: pylontech-hv
protocol: can
role: bms
settings:
  current_sign: reversed    # one source says that charging is positive on the wire; confirm it on site
  current_offset: -3000     # 0 in some dialects
can:
  extended_ids: true
  add_unit_to_ids: true
  polled: true
  keep_alive:
    - {frame: 0x4200, data: [0, 0, 0, 0, 0, 0, 0, 0], every: 1s}
groups:
  control: {every: 1s, expires: 3s}
points:
  voltage_v:           {frame: 0x4210, byte: 0, type: u16, scale: 0.1, min: 20, max: 1500}
  current_a:           {frame: 0x4210, byte: 2, type: u16, scale: 0.1, offset: $current_offset, sign: $current_sign, min: -2000, max: 2000}
  temperature_c:       {frame: 0x4210, byte: 4, type: u16, scale: 0.1, offset: -100, min: -50, max: 120}
  soc_percent:         {frame: 0x4210, byte: 6, type: u8, max: 100}
  soh_percent:         {frame: 0x4210, byte: 7, type: u8, max: 100}
  charge_voltage_v:    {frame: 0x4220, byte: 0, type: u16, scale: 0.1, unavailable: [0, 0xFFFF]}
  discharge_voltage_v: {frame: 0x4220, byte: 2, type: u16, scale: 0.1, unavailable: [0, 0xFFFF]}
  charge_limit_a:      {frame: 0x4220, byte: 4, type: u16, scale: 0.1, offset: $current_offset, min: 0, max: 2000, zero_if: [charge_forbidden, faults, stops_charge]}
  discharge_limit_a:   {frame: 0x4220, byte: 6, type: u16, scale: 0.1, offset: $current_offset, sign: magnitude, max: 2000, zero_if: [discharge_forbidden, faults, stops_discharge]}
  cell_max_v:          {frame: 0x4230, byte: 0, type: u16, scale: 0.001, min: 1, max: 5, optional: true}
  cell_min_v:          {frame: 0x4230, byte: 2, type: u16, scale: 0.001, min: 1, max: 5, optional: true}
  force_charge:        {frame: 0x4250, byte: 0, type: u8, mask: 0x08}
  faults:              {frame: 0x4250, byte: 3, type: u8}
  warnings:            {frame: 0x4250, byte: 4, type: u16}
  protections:         {frame: 0x4250, byte: 6, type: u16}
  stops_charge:        {frame: 0x4250, byte: 6, type: u16, mask: 0xF9FA}    # all but low voltage and discharge current
  stops_discharge:     {frame: 0x4250, byte: 6, type: u16, mask: 0xF6C5}    # all but high voltage, charge current and charge temperature
  charge_forbidden:    {frame: 0x4280, byte: 0, type: u8, equals: 0xAA, optional: true}
  discharge_forbidden: {frame: 0x4280, byte: 1, type: u8, equals: 0xAA, optional: true}
identify:
  voltage_v: {}
  soc_percent: {}
