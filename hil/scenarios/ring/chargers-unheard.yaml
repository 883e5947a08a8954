version: 1
name: Loads are shed even when no source is heard
site: ring
override: {simulation: {start_soc_percent: 48}}
duration: 60s

timeline:
  - {at: 0s, load_w: 600}
  - {at: 0s, fault: disconnect, on: pv-1}

expect:
  - {at_end: load-3.relay is off}
  - {always: load-1.relay is on}
