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
  buses: { id: string; name: string; min: number; max: number }[];
  branches: { id: string; from: number; to: number }[];
  units: { id: string; bus: number }[];
}

interface Decision {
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
  decision?: Decision;
}

interface Place {
  bus: number;
  x: number;
  y: number;
}

interface Picked {
  kind: "bus" | "branch" | "unit";
  index: number;
  id: string;
}
