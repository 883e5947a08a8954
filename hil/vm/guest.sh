# Runs as root inside the virtual machine.
source /test/checks.sh
export HOME=/root
cd /tmp

pins=/sys/bus/gpio/devices/gpiochip0
unit() { systemctl show edgectl --property "$1" --value; }
state_is() { says "^$1, " edgectl status; }

make_hardware() {
  modprobe -a vcan can-raw gpio-sim
  ip link add vcan0 type vcan && ip link set vcan0 up
  mountpoint -q /sys/kernel/config || mount -t configfs none /sys/kernel/config
  mkdir -p /sys/kernel/config/gpio-sim/board/bank0
  echo 8 >/sys/kernel/config/gpio-sim/board/bank0/num_lines
  echo 1 >/sys/kernel/config/gpio-sim/board/live
}

test_install() {
  check "the package installs" dpkg -i /test/edgectl.deb
  check "it has its own user" says dialout id edgectl
  check "it runs the demo" says 'Stopped from running' edgectl demo --for 10s --period 500ms
  systemctl start edgectl
  check "it commands nothing without a site" says '^inactive' unit ActiveState
  check "its sandbox scores 3.0 or better" systemd-analyze security --offline=true --threshold=30 /usr/lib/systemd/system/edgectl.service
  systemd-analyze security --offline=true /usr/lib/systemd/system/edgectl.service | tail -n 1
  check "the example for CAN is a valid unit" systemd-analyze verify --man=no /usr/share/doc/edgectl/examples/can@.service
}

test_can() {
  candump -L vcan0 >heard.log &
  local listener=$!

  # Limits of 53.2 V, 37 A and 74 A; 61 %; 49.5 V, charging with 12.3 A.
  while :; do
    for frame in 351#14027201E402CC01 355#3D006400 356#56137B00D200 35C#C000; do cansend vcan0 $frame; done
    sleep 0.3
  done &
  local sender=$!
  edgectl read can://vcan0 --profile pylontech-lv --json >points.json
  kill $sender $listener
  for point in '"soc_percent": 61' '"voltage_v": 49.5' '"current_a": -12.3' '"charge_limit_a": 37' '"discharge_limit_a": 74'; do
    check "it reads $point from cansend" says "$point,?$" cat points.json
  done
  check "candump hears its keep-alive" says 'vcan0 305#0000000000000000' cat heard.log
}

# A pin is pulled up when the service takes it, so the closed circuit must be put back after each start.
close_circuit() { echo pull-down >$pins/sim_gpio1/pull; }
recover() { soon says 'running|stopped|degraded' edgectl status && close_circuit && sleep 2 && edgectl reset && soon state_is running; }

test_service() {
  sed 's#/dev/ttyS1#/dev/ttyS2#; s#gpio://gpiochip0#tcp://127.0.0.1:15023#' /test/site.yaml >plant.yaml
  systemd-run --quiet --unit plant edgectl hil serve /tmp/plant.yaml
  cp /test/site.yaml /etc/edgectl/site.yaml
  check "the service reports ready" systemctl enable --now edgectl
  check "it runs in its sandbox, on TCP, a serial port, CAN and pins" recover
  check "its cycle has real-time priority" says '"real_time_priority": true' edgectl status --json
  check "the load's relay is closed" soon says '^1$' cat $pins/sim_gpio3/value
  check "only its user may read the token" says '^600 edgectl$' stat -c '%a %U' /var/lib/edgectl/guest.token
  check "the doctor finds the links in order" says 'ok +can://vcan0' doctor_as_the_service

  echo pull-up >$pins/sim_gpio1/pull
  check "an open emergency circuit stops the site" soon state_is stopped
  check "it opens the relay" soon says '^0$' cat $pins/sim_gpio3/value
  check "it switches the converters off" soon says '^2$' sh -c 'edgectl status --json | grep -c "\"mode\": \"off\""'
  close_circuit && sleep 3
  check "it stays latched" state_is stopped
  echo pull-down >$pins/sim_gpio2/pull
  check "the reset button clears it" soon state_is running
  echo pull-up >$pins/sim_gpio2/pull
}

doctor_as_the_service() { setpriv --reuid edgectl --regid edgectl --init-groups edgectl doctor --for 1s; }

test_supervision() {
  local pid=$(unit MainPID)
  sed -i 's/self-consumption/dual-objective/' /etc/edgectl/site.yaml
  systemctl reload edgectl
  check "a reload changes the strategy" soon says '"strategy": "dual-objective"' edgectl status --json
  check "the watchdog leaves a healthy service alone" says "^$pid$" unit MainPID

  kill -STOP "$pid"
  check "the watchdog restarts a hung service" soon says '^1$' unit NRestarts
  check "it was killed for that" says 'Watchdog timeout' journalctl -u edgectl
  check "it is in control again" recover
}

test_upgrade() {
  local kept=$(cat /etc/edgectl/site.yaml /var/lib/edgectl/guest.token) pid=$(unit MainPID)
  dpkg-deb -R /test/edgectl.deb newer && sed -i 's/^Version: .*/&+1/' newer/DEBIAN/control && dpkg-deb -Znone --build newer newer.deb >/dev/null
  check "a newer package installs" dpkg -i newer.deb
  check "the service restarts on it" test "$(unit MainPID)" != "$pid" -a "$(unit ActiveState)" = active
  check "the history is kept" says emergency-stop cat /var/lib/edgectl/guest.history.db
  check "the package can be purged" dpkg --purge edgectl
  check "the site file and the state are kept through both" test "$(cat /etc/edgectl/site.yaml /var/lib/edgectl/guest.token)" = "$kept"
}

make_hardware
{ test_install; test_can; test_service; test_supervision; test_upgrade; } | tee results
! grep -q ^FAIL results || journalctl -u edgectl -n 60 --no-pager -o cat
echo "the guest has finished"
