version: 1
name: A link that comes and goes does not hide an AC load from the fuse limit
site: house
seed: 7080
duration: 80s
plant: {errors: typical}
override:
  control: {dispatch: planned, sharing: optimal}
  planning: {tariff: {buy: [{hours: 00:00-00:30, price: 0.1}, {price: 0.4}], sell: -0.05}}
  simulation: {start_soc_percent: 21}
timeline:
  - {at: 0.0s, load_w: 1395}
  - {at: 0.0s, orders: {setpoint_w: 6626}}
  - {at: 9.4s, fault: drop, on: grid-aux, percent: 5, for: 46.9s}
  - {at: 36.7s, orders: {}}
  - {at: 45.9s, other_load_w: 6433}
