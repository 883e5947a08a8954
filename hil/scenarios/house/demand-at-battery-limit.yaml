version: 1
name: A demand just at the battery's limit does not hand the bus to and fro
site: house
seed: 1985
duration: 81s
plant: {errors: typical}
override:
  control: {period: 200ms, dispatch: self-consumption, sharing: optimal}
  devices: {meter: null, grid-main: {rating_w: 4000}, grid-aux: {rating_w: 1663}, pv: {rating_w: 2000}, grid-third: {role: grid-converter, profile: edge-converter, endpoint: "tcp://127.0.0.1:15026", rating_w: 2500}, battery: {rating_w: 3000}}
  grid: {fuse_a: 16, other_load_w: 1000}
  simulation: {start_soc_percent: 57}
timeline:
  - {at: 0.0s, load_w: 2519}
  - {at: 3.3s, load_w: 3337}
  - {at: 50.6s, pv_w: 538}
  - {at: 51.8s, fault: bms-discharge-voltage, on: bms, volts: 51.1, for: 43.9s}
