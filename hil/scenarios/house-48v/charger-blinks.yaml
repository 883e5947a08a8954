version: 1
name: A charger that stops for a moment does not make the BMS look late
site: house-48v
seed: 2286
duration: 531s
plant: {errors: typical}
override:
  control: {period: 500ms, dispatch: dual-objective, sharing: optimal}
  devices: {meter: null, pv-2: null}
  grid: {fuse_a: 25, other_load_w: 500, export_limit_w: 1500}
  batteries: {storage: {capacity_kwh: 4.8}}
  simulation: {start_soc_percent: 20}
timeline:
  - {at: 125.2s, load_w: 2302}
  - {at: 152.2s, fault: grid-loss, for: 4.3s}
  - {at: 251.5s, load_w: 1226}
  - {at: 344.0s, pv_w: 1488}
  - {at: 483.1s, load_w: 1375}
  - {at: 503.3s, fault: trip, on: pv-1, for: 1.3s}
