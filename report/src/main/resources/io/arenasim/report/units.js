// Quantities and how they are written.

/** @typedef {{step: number, names: string[]}} Unit */

/** @type {Unit} */
const BYTES = { step: 1024, names: ['B', 'KiB', 'MiB', 'GiB', 'TiB'] };
/** @type {Unit} */
const TIME = { step: 1000, names: ['ns', 'µs', 'ms', 's'] };
/** @type {Unit} */
const COUNT = { step: 1000, names: ['count', 'thousands', 'millions', 'billions'] };

/** @type {{key: MetricKey, title: string, unit: Unit}[]} */
const METRICS = [
  { key: 'peak_rss_bytes', title: 'Peak RSS', unit: BYTES },
  { key: 'virtual_ns', title: 'Run time', unit: TIME },
  { key: 'arenas', title: 'Arenas', unit: COUNT },
  { key: 'lock_wait_ns', title: 'Lock wait', unit: TIME },
  { key: 'final_rss_bytes', title: 'Final RSS', unit: BYTES },
  { key: 'lock_contended', title: 'Locks waited for', unit: COUNT },
  { key: 'system_calls', title: 'System calls', unit: COUNT },
  { key: 'page_faults', title: 'Page faults', unit: COUNT },
];

/** @type {(unit: Unit, amount: number) => {name: string, size: number}} */
function scaleFor(unit, amount) {
  let power = 0;
  while (power < unit.names.length - 1 && Math.abs(amount) >= unit.step ** (power + 1)) power++;
  return { name: unit.names[power], size: unit.step ** power };
}

/** @type {(amount: number, digits?: number) => string} */
function plain(amount, digits = 1) {
  return amount.toLocaleString('en-US', { maximumFractionDigits: digits });
}

/** @type {(unit: Unit, amount: number) => string} */
function format(unit, amount) {
  if (unit === COUNT) return plain(amount, amount < 100 ? 1 : 0);
  const scale = scaleFor(unit, amount);
  return `${(amount / scale.size).toFixed(scale.size > 1 ? 1 : 0)}\u00a0${scale.name}`;
}

/** @type {(count: number, noun: string) => string} */
function counted(count, noun) {
  return `${plain(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** @type {(part: number, whole: number) => string} */
function percent(part, whole) {
  const share = whole ? (100 * part) / whole : 0;
  return share > 0 && share < 0.1 ? '<0.1%' : `${plain(share, share < 10 || share > 99 ? 1 : 0)}%`;
}

/** @type {(value: number, base: number) => string} */
function change(value, base) {
  const tenths = base ? Math.round((1000 * (value - base)) / base) : 0;
  return `${tenths < 0 ? '−' : '+'}${(Math.abs(tenths) / 10).toFixed(1)}%`;
}

/** @type {(numbers: number[]) => number} */
function largest(numbers) {
  return numbers.reduce((most, each) => Math.max(most, each), 0);
}

/** @type {(numbers: number[]) => number} */
function sum(numbers) {
  return numbers.reduce((total, each) => total + each, 0);
}

/** @type {<T>(items: T[], measure: (item: T) => number) => T} */
function leastBy(items, measure) {
  return items.reduce((least, each) => (measure(each) < measure(least) ? each : least));
}

/** @type {(tunables: string) => string} */
function shortTunables(tunables) {
  return tunables.replaceAll('glibc.malloc.', '').replaceAll(':', ' ') || 'default tunables';
}
