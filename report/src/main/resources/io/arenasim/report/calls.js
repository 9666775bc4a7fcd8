// Where allocations were served, and what they cost in the kernel.

/** @type {Record<string, string>} */
const SOURCES = {
  tcache: 'tcache',
  fastbin: 'fastbin',
  small_bin: 'small bin',
  unsorted: 'unsorted bin',
  last_remainder: 'last remainder',
  large_bin: 'large bin',
  larger_bin: 'split from a larger bin',
  top: 'top',
  mmap: 'mmap',
};

/** @type {(run: RunData) => HTMLElement} */
function servedCard(run) {
  const total = sum(Object.values(run.served));
  const hasBins = run.settings.allocator === 'ptmalloc2';
  const bars = Object.entries(run.served)
    .filter(([source, value]) => value > 0 || (hasBins && source in SOURCES))
    .map(([source, value]) => (
      { name: SOURCES[source] ?? source.replaceAll('_', ' '), value, note: value > 0 ? ` (${percent(value, total)})` : '' }));
  return card('Where allocations were served', '', barChart('allocations', COUNT, bars));
}

/** @type {(run: RunData) => HTMLElement} */
function systemCallsCard(run) {
  const bars = Object.entries(run.system_calls).map(([name, value]) => ({ name, value }));
  return card('System calls', '', barChart('calls', COUNT, bars));
}

/** @type {(run: RunData, key: string, name: string) => HTMLElement} */
function runningTotalCard(run, key, name) {
  const title = `${name} over time`;
  return card(title, '', chart(title, 210, () => ({
    xAxis: timeAxis(run.end.t_ns),
    yAxis: yAxis(`${name.toLowerCase()} so far`, COUNT, run.end[key]),
    tooltip: tooltip(([{ value }]) => [format(TIME, value[0]), `${name}: ${plain(value[1])}`], 'axis'),
    series: [line(name, COLOURS.blue, overTime(run, key))],
  })));
}

/** @type {(run: RunData) => Child[]} */
function callsSection(run) {
  return [
    element('h2', 'Calls'),
    row(servedCard(run), systemCallsCard(run)),
    row(runningTotalCard(run, 'page_faults', 'Page faults'), runningTotalCard(run, 'system_calls', 'System calls')),
  ];
}
