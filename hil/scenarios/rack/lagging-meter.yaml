version: 1
name: Peak cutting on a meter that lags by 3 s settles without crossing zero
site: rack
duration: 2m

timeline:
  - {at: 0s, load_w: 49750}
  - {at: 0s, fault: lag, on: meter, by: 2s}
  - {at: 20s, load_w: 70000}
  - {at: 70s, load_w: 55000}

expect:
  - {never: battery_w < -100, from: 20s}
  - {always: grid_w in 49000..50500, from: 85s}
