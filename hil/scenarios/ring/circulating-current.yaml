version: 1
name: Current from source to source is reported
site: ring
override: {simulation: {start_soc_percent: {source-1: 85, source-2: 67, source-3: 49}}}
duration: 30s

timeline:
  - {at: 0s, load_w: 0}

expect:
  - {after: 0s, within: 8s, then: log has circulates}
