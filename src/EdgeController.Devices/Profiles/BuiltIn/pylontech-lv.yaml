# The 48 V Pylontech protocol at 500 kbit/s. The battery broadcasts and takes no commands.
version: 1
name: pylontech-lv
protocol: can
can:
  keep_alive:
    - {frame: 0x305, data: [0, 0, 0, 0, 0, 0, 0, 0], every: 1s}
groups:
  control: {every: 1s, expires: 3s}
points:
  charge_voltage_v:    {frame: 0x351, byte: 0, type: u16, scale: 0.1, unavailable: [0, 0xFFFF], max: 100}
  charge_limit_a:      {frame: 0x351, byte: 2, type: s16, scale: 0.1, unavailable: 0x8000, min: 0, zero_unless: charge_allowed, zero_if: protections}
  discharge_limit_a:   {frame: 0x351, byte: 4, type: s16, scale: 0.1, unavailable: 0x8000, sign: magnitude, zero_unless: discharge_allowed, zero_if: protections}
  discharge_voltage_v: {frame: 0x351, byte: 6, type: u16, scale: 0.1, unavailable: [0, 0xFFFF], max: 100}
  soc_percent:         {frame: 0x355, byte: 0, type: u16, max: 100}
  soh_percent:         {frame: 0x355, byte: 2, type: u16, max: 100}
  voltage_v:           {frame: 0x356, byte: 0, type: s16, scale: 0.01, min: 20, max: 100}
  # On the wire, charging is positive.
  current_a:           {frame: 0x356, byte: 2, type: s16, scale: 0.1, unavailable: 0x8000, sign: reversed}
  temperature_c:       {frame: 0x356, byte: 4, type: s16, scale: 0.1, min: -50, max: 120}
  protections:         {frame: 0x359, byte: 0, type: u16}
  warnings:            {frame: 0x359, byte: 2, type: u16}
  modules:             {frame: 0x359, byte: 4, type: u8}
  charge_allowed:      {frame: 0x35C, byte: 0, type: u8, mask: 0x80}
  discharge_allowed:   {frame: 0x35C, byte: 0, type: u8, mask: 0x40}
  force_charge:        {frame: 0x35C, byte: 0, type: u8, mask: 0x30}
  full_charge_wanted:  {frame: 0x35C, byte: 0, type: u8, mask: 0x08}
  manufacturer:        {frame: 0x35E, byte: 0, type: text, length: 8}
