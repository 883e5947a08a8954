version: 1
name: In its fallback, a site that may not export does not
site: house-48v
override: {grid: {export_limit_w: 0}}
duration: 2m

timeline:
  - {at: 0s, load_w: 1800, pv_w: 1150}
  - {at: 30s, fault: strategy-throws, for: 60s}
  - {at: 50s, load_w: 500}

expect:
  - {never: grid_w < -10, from: 55s}
  - {at_end: state is running}
