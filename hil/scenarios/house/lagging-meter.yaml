version: 1
name: A meter that lags by 3 s does not make the site hunt at its export limit
site: house
override: {grid: {export_limit_w: 1000}, simulation: {start_soc_percent: 95}}
duration: 2m

timeline:
  - {at: 0s, load_w: 300, pv_w: 3500, other_load_w: 1000}
  - {at: 0s, fault: lag, on: meter, by: 2s}
  - {at: 40s, other_load_w: 0}

expect:
  - {always: grid_w in -1010..-900, from: 55s}
  - {never: storage.current_a > 0.5, from: 10s}
