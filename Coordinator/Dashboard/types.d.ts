// The API's documents, as far as the dashboard reads them.

declare const Panzoom: typeof import("@panzoom/panzoom").default;

interface Fault { source: string; place: string; message: string; flag?: string; flagKey?: string }

interface Job {
  id: string;
  name: string | null;
  kind: "design" | "flexibility";
  state: "queued" | "waiting" | "running" | "cancelling" | "completed" | "cancelled" | "failed";
  status: "optimal" | "feasible" | "infeasible" | "unknown" | null;
  message: string | null;
  structure?: "free" | "stagewise";
  streams: number;
  periods: number;
  timeLimitSeconds: number | null;
  workLimit?: number;
  submittedAt: string;
  seconds: number;
  lowerBound: number | null;
  upperBound: number | null;
  gap: number | null;
  flexibilityRound: number;
  flexibilityIndex: number | null;
  areasIgnored?: boolean;
  hasResult: boolean;
  isFinished: boolean;
}

interface JobPage { jobs: Job[]; total: number; next: number | null }

interface Bounds { seconds: number; lowerBound: number | null; upperBound: number | null }

interface Load { threads: number; busyThreads: number; pendingTasks: number; solvedTasks: number }

interface ClusterNode extends Load {
  address: string;
  roles: string[];
  state: string;
  isActiveCoordinator: boolean;
  shards: number[];
}

interface Cluster extends Load { nodes: ClusterNode[]; retries: number; runningJobs: number; queuedJobs: number }

interface TableFlag { name: string; value: string; description: string; repeats: boolean }

/** Part of a case file while it is edited: a field holds whatever was typed, and the server judges it. */
type Fields = Record<string, unknown>;

interface Period extends Fields { streams?: Record<string, Fields>; utilities?: Record<string, Fields> }

/** An exchanger's name, or a split's branches. */
type Step = string | Step[][];

interface Exchanger extends Fields { name: string; hot: string; cold: string; area?: number; shells?: number }

interface Network extends Fields {
  exchangers: Exchanger[];
  heatPumps?: Fields[];
  loops?: Fields[];
  paths?: Record<string, Step[]>;
}

/** Where a step can be put on a stream, heat pump or loop: step, branch, step and so on, counted from 0. */
interface Place { stream: string; isHot: boolean; at: number[] }

/** One side of an exchanger. */
interface Side { stream: string; isHot: boolean; exchanger: string }

interface Trial {
  network: Network;
  areasToOrder: (number | null)[];
  totalAnnualCost: number | null;
  verdict: string;
  messages: string[];
  broken: string[];
  views: string;
}

interface Alternative { network: Network; units: number; changes: number; investment?: number | null }

interface Result {
  network: Network | null;
  economics?: { investment: number | null } | null;
  alternatives?: Alternative[];
}

interface Case extends Fields {
  streams: Fields[];
  utilities: Fields[];
  heatPumps?: Fields[];
  loops?: Fields[];
  electricity?: Fields;
  assumptions?: string[];
  economics?: Fields;
  limits?: Fields;
  matchCosts?: Fields[];
  forbidden?: Fields[];
  required?: Fields[];
  existing?: Network;
  periods?: Period[];
  uncertainty?: Fields[];
}

interface Upload { case: Case; readings?: string[]; gaps?: Fault[]; advice?: Record<string, string> }

interface Pasted { rows: Fields[]; notes: string[]; temperatureUnit: string | null }

interface CaseCheck {
  impossible: string[];
  isFree: boolean;
  targets: { minHotUtility: number; minColdUtility: number };
  utilities: Record<string, number>;
  timeAverage: { minHotUtility: number; minColdUtility: number } | null;
  heatPumps: { duty: number; cop: number }[];
}

type Suggestions = Record<"heatPumps" | "loops", { low: Fields; high: Fields; h: number; duty: number }[]>;

/** Fills the page, and keeps it current until the signal says that the reader has left. */
type View = (page: HTMLElement, left: AbortSignal, ...words: string[]) => Promise<void>;
