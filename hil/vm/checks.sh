# Shared by the host and the guest.

check() {
  local name=$1 output
  shift
  if output=$("$@" 2>&1); then
    echo "ok   $name"
  else
    echo "FAIL $name"
    tail -n 40 <<<"$output" | sed 's/^/     /'
  fi
}

# The command succeeds, and its output matches the pattern.
says() {
  local pattern=$1 output
  shift
  output=$("$@" 2>&1) && grep -qE -- "$pattern" <<<"$output" && return
  echo "$output"
  return 1
}

# An emulated processor is slow, so there is only a bound against hanging.
soon() {
  local end=$((SECONDS + 60))
  until "$@" >/dev/null 2>&1 || ((SECONDS > end)); do sleep 1; done
  "$@"
}
