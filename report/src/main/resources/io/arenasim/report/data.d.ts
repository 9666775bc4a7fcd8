// The data that the Java side puts into the page. Only the type checker reads this file.

declare const echarts: {
  init(element: HTMLElement, theme: null, options: object): { setOption(option: object, replace?: boolean): void; resize(): void };
  getInstanceByDom(element: HTMLElement): { on(event: 'click', handler: (clicked: { value: number[] }) => void): void };
};

type Numbers = Record<string, number>;

interface RunOutline {
  folder: string;
  settings: Record<string, string>;
  figures: Numbers;
  outcome: string;
  cause: string;
  peak: Numbers;
  end: Numbers;
  memory: Record<string, number[]>;
}

interface Remedy { settings: string[]; action: string; reason: string }
interface Birth { t_ns: number; arena: number; thread: number; reason: string; busy: number }

interface ArenaLock {
  arena: number;
  acquisitions: number;
  contended: number;
  wait_ns: number;
  hold_ns: number;
  waits_ns: Numbers;
  holds_ns: Numbers;
}

interface HeapMap {
  bytes: number;
  cell_bytes: number;
  in_use_bytes: number;
  free_resident_bytes: number;
  in_use_percent: number[];
  free_resident_percent: number[];
}

interface HeapRow { arena: number; heap: number; peak?: HeapMap; end?: HeapMap }

interface RunData extends RunOutline {
  kind: 'run';
  threads: number;
  digest: string;
  conf: string;
  finding: { headline: string; notes: string[]; remedies: Remedy[] };
  recorded: number[][];
  births: Birth[];
  heat: { arenas_per_row: number; column_ns: number; wait_ns: number[][]; hold_ns: number[][] };
  locks: ArenaLock[];
  use: { threads: number[][]; arenas_per_row: number; acquisitions: number[][]; wait_ns: number[][] };
  heaps: { total: number; rows: HeapRow[] };
  served: Numbers;
  system_calls: Numbers;
  never_freed: Numbers[];
  sites: SiteCharts;
  top_site: string;
}

interface Flame { name: string; depth: number; values: number[] }
interface SiteCharts { at_ns: number; flames: Flame[]; rows: { name: string; figures: Numbers }[]; sizes: Numbers[] }

interface ComparisonData { kind: 'comparison'; runs: RunOutline[] }

type MetricKey = 'peak_rss_bytes' | 'virtual_ns' | 'arenas' | 'lock_wait_ns' | 'final_rss_bytes'
  | 'lock_contended' | 'system_calls' | 'page_faults' | 'futex_sleeps' | 'lock_tries_failed' | 'time_error_percent';

/** Each metric is [least, median, most] over the seeds; `at` indexes each axis's values. */
interface SweepPoint { at: number[]; front: boolean; killed: boolean; metrics: Record<MetricKey, number[]> }

interface SweepData {
  kind: 'sweep';
  command: string;
  runs: number;
  done: number;
  failed: number;
  failures: { at: number[]; error: string }[];
  seeds: number;
  axes: { key: string; values: string[] }[];
  combinations: number;
  points: SweepPoint[];
  growth: { at: number[]; steps: number[][]; end_ns: number }[];
}

interface Trial {
  tunables: string;
  allowed: boolean;
  peak_rss_bytes: number;
  final_rss_bytes: number;
  virtual_ns: number;
  every_ns?: number;
  typical_rss_bytes: number;
  cpu_percent?: number;
  changed_calls: string[];
}

interface TuneData {
  kind: 'tune';
  command: string;
  tunables: string;
  max_slowdown_percent: number;
  baseline: RunOutline;
  predicted: RunOutline;
  candidates: Trial[];
  trims: Trial[];
  goal: string;
  line: string;
  variables: string[];
  mallopt: string[];
  changed_calls: string[];
  trim?: Trial;
  costs: string;
  trial: string;
}
