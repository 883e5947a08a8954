# Mean Well BIC-2200-xx-CAN in battery mode. `unit` is its DIP-switch address. It has no timeout.
version: 1
name: meanwell-bic2200
protocol: meanwell
role: grid-converter
unit: 0
settings:               # the ranges of the 48 V model
  min_v: 38
  max_v: 65
  min_a: 0.45
  max_charge_a: 45
  max_discharge_a: 38.3
groups:
  control: {every: 500ms, expires: 2s}
  slow: {every: 5s}
  identity: {every: 1m}
points:
  enabled:       {code: 0x0000, type: u8, max: 1}
  # All fault bits but 6 (output is off) and 7 (a temperature warning).
  trips:         {code: 0x0040, type: u16, mask: 0x013F}
  voltage_v:     {code: 0x0060, type: u16, scale: 0.01, unavailable: 0xFFFF, max: 160}
  current_a:     {code: 0x0061, type: s16, scale: 0.01, unavailable: 0x8000, min: -210, max: 210}
  ac_voltage_v:  {code: 0x0050, type: u16, scale: 0.1, max: 400, group: slow}
  temperature_c: {code: 0x0062, type: s16, scale: 0.1, min: -40, max: 130, group: slow}
  can_control:   {code: 0x00C2, type: u16, mask: 0x0001, group: slow}
  saving_off:    {code: 0x00C2, type: u16, mask: 0x0400, group: slow}
  battery_mode:  {code: 0x0140, type: u16, max: 1, group: slow}
  manufacturer:  {code: [0x0080, 0x0081], type: text, length: 12, group: identity}
  model:         {code: [0x0082, 0x0083], type: text, length: 12, group: identity}
  serial_number: {code: [0x0087, 0x0088], type: text, length: 12, group: identity}
requires:
  can_control: {value: 1, remedy: "it obeys its trimmer, not CAN; write 0x0401 to SYSTEM_CONFIG and cycle its AC"}
  battery_mode: {value: 1, remedy: "it is in auto-detect mode; write 1 to BIDIRECTIONAL_CONFIG and cycle its AC"}
identify:
  enabled: {}
  voltage_v: {}
commands:
  battery_max_v:     {code: 0x0020, type: u16, scale: 0.01, min: $min_v, max: $max_v, writes_per_day: 48, stored_unless: saving_off}
  battery_min_v:     {code: 0x0120, type: u16, scale: 0.01, min: $min_v, max: $max_v, writes_per_day: 48, stored_unless: saving_off}
  charge_limit_a:    {code: 0x0030, type: u16, scale: 0.01, min: $min_a, max: $max_charge_a, writes_per_day: 48, stored_unless: saving_off}
  discharge_limit_a: {code: 0x0130, type: u16, scale: 0.01, min: $min_a, max: $max_discharge_a, writes_per_day: 48, stored_unless: saving_off}
  direction:         {code: 0x0100, type: u8, writes_per_day: 48}
  enable:            {code: 0x0000, type: u8, writes_per_day: 96}
