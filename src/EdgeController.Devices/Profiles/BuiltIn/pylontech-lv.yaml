# The 48 V Pylontech protocol and its dialects. The battery broadcasts and takes no commands.
# Alarms come in 0x359 or in 0x35A, and some batteries never send 0x35C; whichever are sent, count.
version: 1
name: pylontech-lv
protocol: can
role: bms
settings:
  current_sign: reversed    # charging is positive on the wire; as-is for a Deye in its native profile
  voltage_scale: 0.01       # 0.1 for a Discover AES
can:
  keep_alive:
    - {frame: 0x305, data: [0, 0, 0, 0, 0, 0, 0, 0], every: 1s}
groups:
  control: {every: 1s, expires: 3s}
points:
  charge_voltage_v:    {frame: 0x351, byte: 0, type: u16, scale: 0.1, unavailable: [0, 0xFFFF], max: 100}
  charge_limit_a:      {frame: 0x351, byte: 2, type: s16, scale: 0.1, unavailable: 0x8000, min: 0, zero_unless: charge_allowed, zero_if: [charge_protections, charge_alarms]}
  discharge_limit_a:   {frame: 0x351, byte: 4, type: s16, scale: 0.1, unavailable: 0x8000, sign: magnitude, zero_unless: discharge_allowed, zero_if: [discharge_protections, discharge_alarms]}
  discharge_voltage_v: {frame: 0x351, byte: 6, type: u16, scale: 0.1, unavailable: [0, 0xFFFF], max: 100}
  soc_percent:         {frame: 0x355, byte: 0, type: u16, unavailable: 0xFFFF, max: 100}
  soh_percent:         {frame: 0x355, byte: 2, type: u16, unavailable: 0xFFFF, max: 100}
  fine_soc_percent:    {frame: 0x355, byte: 4, type: u16, scale: 0.01, unavailable: 0, max: 100, optional: true}
  voltage_v:           {frame: 0x356, byte: 0, type: s16, scale: $voltage_scale, unavailable: 0x8000, min: 20, max: 100}
  current_a:           {frame: 0x356, byte: 2, type: s16, scale: 0.1, unavailable: 0x8000, sign: $current_sign}
  temperature_c:       {frame: 0x356, byte: 4, type: s16, scale: 0.1, unavailable: 0x8000, min: -50, max: 120}
  protections:         {frame: 0x359, byte: 0, type: u16, optional: true}
  warnings:            {frame: 0x359, byte: 2, type: u16, optional: true}
  modules:             {frame: 0x359, byte: 4, type: u8, optional: true}
  alarms:              {frame: 0x35A, byte: 0, type: u32, mask: 0x03FFFFFF, alarm_pairs: true, optional: true}
  # Each direction goes on under the trips that it would relieve: an empty battery must still take charge.
  charge_protections:    {frame: 0x359, byte: 0, type: u16, mask: 0xFF7B, optional: true}
  discharge_protections: {frame: 0x359, byte: 0, type: u16, mask: 0xFEFD, optional: true}
  charge_alarms:         {frame: 0x35A, byte: 0, type: u32, mask: 0x03FF3FCF, alarm_pairs: true, optional: true}
  discharge_alarms:      {frame: 0x35A, byte: 0, type: u32, mask: 0x03FCC3F3, alarm_pairs: true, optional: true}
  charge_allowed:      {frame: 0x35C, byte: 0, type: u8, mask: 0x80, optional: true}
  discharge_allowed:   {frame: 0x35C, byte: 0, type: u8, mask: 0x40, optional: true}
  force_charge:        {frame: 0x35C, byte: 0, type: u8, mask: 0x30, optional: true}
  full_charge_wanted:  {frame: 0x35C, byte: 0, type: u8, mask: 0x08, optional: true}
  manufacturer:        {frame: 0x35E, byte: 0, type: text, length: 8}
  cell_min_v:          {frame: 0x373, byte: 0, type: u16, scale: 0.001, min: 1, max: 5, optional: true}
  cell_max_v:          {frame: 0x373, byte: 2, type: u16, scale: 0.001, min: 1, max: 5, optional: true}
  cell_min_k:          {frame: 0x373, byte: 4, type: u16, min: 200, max: 400, optional: true}
  cell_max_k:          {frame: 0x373, byte: 6, type: u16, min: 200, max: 400, optional: true}
  capacity_ah:         {frame: 0x379, byte: 0, type: u16, unavailable: 0, optional: true}
identify:
  soc_percent: {}
  charge_voltage_v: {min: 20}
