version: 1
name: The load steps just as the battery is barred, after a long run
site: house-48v
seed: 4471
override: {simulation: {start_soc_percent: 52}, control: {dispatch: dual-objective, sharing: equal}}
duration: 1249s
timeline:
  - {at: 0s, load_w: 2481, pv_w: 4}
  - {at: 56.2s, load_w: 2813}
  - {at: 62.1s, fault: strategy-throws, for: 3.3s}
  - {at: 85.4s, do: reset}
  - {at: 140.7s, pv_w: 2004}
  - {at: 191.4s, fault: split, on: pv-2, percent: 30, for: 4.4s}
  - {at: 215.8s, do: reset}
  - {at: 231.6s, load_w: 2325}
  - {at: 296.8s, fault: grid-loss, for: 1.4s}
  - {at: 306.8s, pv_w: 268}
  - {at: 318.2s, do: reset}
  - {at: 318.9s, load_w: 1148}
  - {at: 376.1s, load_w: 3}
  - {at: 398.2s, fault: strategy-throws, for: 36.0s}
  - {at: 435.5s, load_w: 2003}
  - {at: 454.2s, do: reset}
  - {at: 457.3s, pv_w: 239}
  - {at: 474.5s, load_w: 1059}
  - {at: 556.2s, fault: clock-jump, hours: 0.1, for: 29.0s}
  - {at: 563.6s, pv_w: 2239}
  - {at: 605.2s, do: reset}
  - {at: 640.6s, load_w: 624}
  - {at: 683.5s, load_w: 66}
  - {at: 689.2s, fault: duplicate, on: pv-1, percent: 100, for: 48.0s}
  - {at: 699s, fault: split, on: grid-2, percent: 100, for: 72.0s}
  - {at: 777.1s, load_w: 1399}
  - {at: 791s, do: reset}
  - {at: 855.2s, pv_w: 3047}
  - {at: 880s, fault: delay, on: grid-1, by: 150ms, for: 4.1s}
  - {at: 880.7s, fault: strategy-throws, for: 74.0s}
  - {at: 884.5s, pv_w: 1047}
  - {at: 965.8s, pv_w: 1886}
  - {at: 973.4s, load_w: 2671}
  - {at: 974.7s, do: reset}
  - {at: 978.5s, pv_w: 1590}
  - {at: 984.8s, load_w: 713}
  - {at: 1058.7s, fault: drop, on: pv-1, percent: 30, for: 23.0s}
  - {at: 1059.9s, load_w: 1874}
  - {at: 1101.7s, do: reset}
  - {at: 1104.8s, pv_w: 637}
  - {at: 1196.7s, fault: full-disk, for: 70.0s}
  - {at: 1199.3s, fault: bms-alarm, on: bms, for: 79.0s}
  - {at: 1199.4s, load_w: 253}
