version: 1
name: A load that pulses at the charge voltage does not make the BMS look reversed
site: house-48v
seed: 6426
duration: 1623s
plant: {errors: typical}
override:
  control: {dispatch: planned, sharing: master-slave}
  planning: {tariff: {buy: [{hours: 00:00-00:30, price: -0.05}, {price: 0.4}], sell: -0.05}}
  simulation: {start_soc_percent: 51}
timeline:
  - {at: 441.3s, load_w: 2484}
  - {at: 463.0s, fault: disconnect, on: pv-1, for: 34.0s}
  - {at: 473.0s, fault: unplug, on: grid-2, for: 1.9s}
  - {at: 572.1s, other_load_w: 1376}
  - {at: 949.9s, other_load_w: 0}
  - {at: 1549.5s, load_w: 2336}
  - {at: 1587.6s, pulse_w: 861, on_for: 5.1s, off_for: 4.3s}
