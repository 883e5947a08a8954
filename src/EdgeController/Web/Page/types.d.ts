// What the page reads of /api/v1. openapi.json has the whole description.

/** Null is not measured. */
type Reading = number | null;

interface Branch { name: string; kind: "grid" | "pv" | "battery" | "load"; power_w: Reading; soc_percent: Reading; voltage_v: Reading; shed: boolean }

interface Converter {
  name: string; role: string; duty: "rest" | "follow" | "hold"; state: string | null; health: string; locked_out: boolean;
  power_w: Reading; rating_w: number; temperature_c: Reading; operating_hours: number; starts: number;
}

interface Battery {
  name: string; capacity_kwh: number; soc_percent: Reading; min_soc_percent: number; max_soc_percent: number; voltage_v: Reading; current_a: Reading;
  charge_limit_a: Reading; discharge_limit_a: Reading; burst_left_s: Reading; wear_cost: Reading; full_cycles: Reading;
}

interface Alarm { subject: string; severity: "warning" | "critical"; cause: string; remedy: string; since: string }

interface Status {
  site: string; zone: string; simulation: string | null; observing: boolean; healthy: boolean; time: string; state: string; reason: string;
  strategy: string; strategies: string[]; setpoint_left_s: Reading; topology: string; bus_v: Reading;
  energy_kwh: Record<"import" | "export" | "pv" | "load" | "charge" | "discharge" | "saved", Reading>;
  branches: Branch[]; converters: Converter[]; batteries: Battery[]; alarms: Alarm[];
  buses: { endpoint: string; transactions: number; devices: { name: string; heard: boolean }[] }[];
  cycle: { period_ms: number; cycles: number; overruns: number; real_time_priority: boolean; lateness_us: { p50: number; p99: number; max: number } };
}

interface Samples { start: string; step_s: number; signals: { name: string; values: Reading[] }[] }

interface Plan {
  tariff: string | null; currency: string | null; lack: string | null; value_per_kwh: Reading; peak_limit_kw: Reading;
  schedule: { start: string; step_minutes: number; battery_kw: number[]; grid_kw: number[]; buy_price: number[]; sell_price: number[] } | null;
}

interface Demo { extra_w: number; faults: { fault: string; targets: string[] }[]; active: { fault: string; target: string; left_s: number }[] }

interface Audited { time: string; source: string; command: string; message: string }
