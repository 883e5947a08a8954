version: 1
name: A battery converter that is cut off during a charge is noticed
site: house
seed: 2330
duration: 81s
plant: {errors: typical}
override:
  control: {period: 100ms, dispatch: planned, sharing: optimal}
  grid: {fuse_a: 16, other_load_w: 0}
  devices: {grid-main: {rating_w: 4000}, grid-aux: {rating_w: 4000}, pv: {rating_w: 6000}, grid-third: {role: grid-converter, profile: edge-converter, endpoint: "tcp://127.0.0.1:15026", rating_w: 2500}, battery: {rating_w: 6000}}
  planning: {tariff: {buy: [{hours: 00:00-00:30, price: -0.05}, {price: 0.4}], sell: -0.05}}
  simulation: {start_soc_percent: 12}
timeline:
  - {at: 49.7s, fault: open-cable, on: battery, for: 31.6s}
