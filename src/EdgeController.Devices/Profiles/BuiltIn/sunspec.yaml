# Any SunSpec inverter, meter or battery. Its registers are discovered.
version: 1
name: sunspec
protocol: sunspec
settings:
  base: auto            # an address to try before 40000, 0 and 50000
  device: 1             # which one, where a chain holds several (a SolarEdge's meters follow its inverter)
  prefer: inverter      # or meter, battery: whose power, voltage and current to show
  meter_sign: as-is     # reversed where export is positive, as on SolarEdge
  control_model: auto   # or 704, 124
  when_off: release     # hold-zero for an inverter that runs by its own rules when model 704 lets go
  every: cycle
sunspec: {base: $base, device: $device, prefer: $prefer, meter_sign: $meter_sign, control_model: $control_model, when_off: $when_off}
groups:
  control: {every: $every}
