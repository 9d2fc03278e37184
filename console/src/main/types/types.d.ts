// What the server sends, and what the scripts pass to each other.

interface ChartData {
  title: string;
  unit: string;
  clock: boolean;
  x: number[];
  series: { name: string; style: "normal" | "abnormal" | "limit" | "target" | "faint"; y: (number | null)[] }[];
}

interface Summary {
  id: string;
  buses: number;
  model: number;
  state: string;
  detail: string;
  mode: string;
  violations: number;
  clear: string;
  time?: string;
}

interface Overview {
  connected: boolean;
  grids: Summary[];
  demo?: { drop: number };
}

interface Model {
  model: number;
  buses: { id: string; name: string; min: number; max: number; latitude: number | null; longitude: number | null }[];
  branches: { id: string; from: number; to: number }[];
  units: { id: string; bus: number }[];
  devices: { id: string; bus: number }[];
}

interface Threat {
  outage: string;
  elements: string[];
  effect: string;
  cure: string;
  severe: boolean;
  breaches: { element: string; text: string }[];
}

interface Decision {
  purpose: string;
  islands: number;
  dead: string[];
  unresponsive: string[];
  offScheduleCount: number;
  offSchedule: { element: string; text: string }[];
  security?: { count: number; extent: string; threats: Threat[] };
  coverage: number;
  ageS: number;
  law: string;
  mw: number;
  violations: { element: string; text: string; alarm: boolean }[];
  moves: { element: string; up: boolean; text: string; reason: string }[];
  moreMoves: number;
  directions: { element: string; up: boolean; voltage: boolean }[];
  restraints: string[];
  gaps: string[];
  flags: { element: string; kind: string; text: string }[];
}

interface GridState extends Summary {
  loading: (number | null)[];
  voltage: (number | null)[];
  output: (number | null)[];
  open: string[];
  charts: ChartData[];
  rejects: string[];
  devices: { element: string; text: string; inUse: boolean }[];
  incidents: { start: string; lasted: string; open: boolean; elements: string; peak: string; done: string }[];
  decision?: Decision;
}

interface Place {
  bus: number;
  x: number;
  y: number;
}

interface Picked {
  kind: "bus" | "branch" | "unit" | "device";
  index: number;
  id: string;
}
