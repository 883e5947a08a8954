# The bench's wall clock begins at midnight.
version: 1
name: A plan neither exports at a negative price nor leaves the bus without a holder
site: house
override:
  control: {dispatch: planned}
  planning: {tariff: {buy: 0.2, sell: -0.05}}
  simulation: {start_soc_percent: 90}
duration: 3m

timeline:
  - {at: 0s, load_w: 500, pv_w: 3000}
  - {at: 2m, load_w: 2500}

expect:
  - {always: grid_w > -50, from: 40s}
  - {at_end: pv_w > 2400}
  - {at_end: state is running}
