// The API's documents, as far as the dashboard reads them.

interface Fault { source: string; place: string; message: string; line: number | null }

interface Job {
  id: string;
  name: string | null;
  kind: "design" | "flexibility";
  state: "queued" | "waiting" | "running" | "cancelling" | "completed" | "cancelled" | "failed";
  status: "optimal" | "feasible" | "infeasible" | "unknown" | null;
  message: string | null;
  streams: number;
  periods: number;
  timeLimitSeconds: number;
  submittedAt: string;
  seconds: number;
  lowerBound: number | null;
  upperBound: number | null;
  gap: number | null;
  flexibilityRound: number;
  flexibilityIndex: number | null;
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

interface Period extends Fields { streams?: Record<string, Fields> }

interface Case extends Fields {
  streams: Fields[];
  utilities: Fields[];
  exchangerCost?: Fields;
  heaterCost?: Fields;
  coolerCost?: Fields;
  forbidden?: Fields[];
  periods?: Period[];
  uncertainty?: Fields[];
}

interface Upload { case: Case; readings: string[]; assumptions: string[] }

interface CaseCheck { impossible: string[]; targets: { minHotUtility: number; minColdUtility: number } }

/** Fills the page, and keeps it current until the signal says that the reader has left. */
type View = (page: HTMLElement, left: AbortSignal, argument: string) => Promise<void>;
