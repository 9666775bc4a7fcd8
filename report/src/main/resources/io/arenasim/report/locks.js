// Who waited for which arena's lock, when, and for how long.

/** Darker means more, whatever colours the reader can see. */
const WAIT_SHADES = ['#fde9c4', '#f5a54a', '#d55e00', '#6b2400'];
const USE_SHADES = ['#d9ebf7', '#6db7e4', '#0072b2', '#06304f'];
const PERCENTILES = { p50: '50th', p90: '90th', p99: '99th', p999: '99.9th', max: 'longest' };
const MOST_PERCENTILE_LINES = 6;
const MOST_ARENA_LABELS = 20;

/** @type {(first: number, last: number) => string} */
function rangeLabel(first, last) {
  return first === last ? `${first}` : `${first}–${last}`;
}

/** @type {(run: RunData, grid: number[][], perRow: number) => string[]} */
function arenaLabels(run, grid, perRow) {
  return grid.map((_, i) => rangeLabel(i * perRow, Math.min(run.figures.arenas, (i + 1) * perRow) - 1));
}

/** @type {(rows: number) => number} */
function heatHeightPx(rows) {
  return 84 + Math.min(384, Math.max(66, 18 * rows));
}

/**
 * @param {{name: string, unit: Unit, shades: string[], grid: number[][]}} measure
 * @param {string[]} arenas the rows' labels
 * @param {{axis: object, label: (column: number) => string}} columns
 * @returns {object}
 */
function heatMap({ name, unit, shades, grid }, arenas, columns) {
  const cells = grid.flatMap((values, y) => values.map((value, x) => [x, y, value])).filter((cell) => cell[2] > 0);
  const most = Math.max(1, largest(cells.map((cell) => cell[2])));
  const frame = { left: 72, right: 18, top: 40, bottom: 42, show: true, borderColor: RULE };
  return {
    grid: frame,
    // The cells lie on a hidden axis of columns, so that the one shown can have round ticks.
    xAxis: [{ type: 'category', show: false, data: grid[0].map((_, x) => x) }, { ...columns.axis, position: 'bottom' }],
    yAxis: {
      ...categoryAxis(arenas, 64), inverse: true, name: 'arena', nameLocation: 'start', nameTextStyle: { align: 'right' },
      axisLabel: { color: MUTED, interval: Math.ceil(arenas.length / MOST_ARENA_LABELS) - 1 },
    },
    visualMap: {
      min: 0, max: most, inRange: { color: shades }, orient: 'horizontal', right: 12, top: 4, itemWidth: 10,
      text: [format(unit, most), `${name}: 0`], textStyle: { color: MUTED },
    },
    tooltip: tooltip(({ value: [x, y, value] }) =>
      [`Arena ${arenas[y]}, ${columns.label(x)}`, `${name}: ${format(unit, value)}`]),
    series: [{ type: 'heatmap', data: cells, progressive: 0 }],
  };
}

/**
 * The view of waits first, unless there were none to show.
 * @type {(run: RunData, waits: () => object, other: View) => View[]}
 */
function lockViews(run, waits, other) {
  return run.figures.lock_wait_ns > 0 ? [['Waits', waits], other] : [other];
}

/** @type {(run: RunData) => string} */
function whyNoWaits({ figures: { lock_tries_failed: tries }, births }) {
  // Runs of the first release did not count failed tries, but their creations show some.
  const found = tries || sum(births.map(({ busy }) => busy));
  return found > 0
    ? `Threads found an arena locked ${counted(found, 'time')}, and took another rather than wait.`
    : 'No thread ever waited.';
}

/** @type {(run: RunData) => HTMLElement} */
function lockHeatCard(run) {
  const { arenas_per_row: perRow, column_ns: columnNs, wait_ns: waits, hold_ns: holds } = run.heat;
  const arenas = arenaLabels(run, waits, perRow);
  const columns = {
    axis: timeAxis(columnNs * waits[0].length),
    label: (/** @type {number} */ x) => `from ${format(TIME, x * columnNs)}`,
  };
  const hasWaits = run.figures.lock_wait_ns > 0;
  const note = `${hasWaits ? '' : `${whyNoWaits(run)} `}A cell sums ${format(TIME, columnNs)} of ${counted(perRow, 'arena')}.`;
  return switchingCard('Lock wait by arena and time', note, heatHeightPx(arenas.length), lockViews(run,
    () => heatMap({ name: 'waited', unit: TIME, shades: WAIT_SHADES, grid: waits }, arenas, columns),
    ['Holds', () => heatMap({ name: 'held', unit: TIME, shades: USE_SHADES, grid: holds }, arenas, columns), 'Lock holds by arena and time']));
}

/** @type {(run: RunData) => HTMLElement} */
function threadUseCard(run) {
  const { use } = run;
  const arenas = arenaLabels(run, use.wait_ns, use.arenas_per_row);
  const threads = use.threads.map(([first, last]) => rangeLabel(first, last));
  const columns = {
    axis: { ...categoryAxis(threads, 80), ...BELOW, name: 'thread' },
    label: (/** @type {number} */ x) => `thread ${threads[x]}`,
  };
  return switchingCard('Which threads used which arenas', '', heatHeightPx(arenas.length), lockViews(run,
    () => heatMap({ name: 'waited', unit: TIME, shades: WAIT_SHADES, grid: use.wait_ns }, arenas, columns),
    ['Use', () => heatMap({ name: 'acquisitions', unit: COUNT, shades: USE_SHADES, grid: use.acquisitions }, arenas, columns)]).reverse());
}

/** @type {(run: RunData) => HTMLElement} */
function percentilesCard(run) {
  const hasWaits = run.figures.lock_wait_ns > 0;
  const used = run.locks.filter((lock) => (hasWaits ? lock.wait_ns : lock.hold_ns) > 0);
  const locks = used.slice(0, MOST_PERCENTILE_LINES)
    .map((lock, i) => ({ ...lock, ...styleOf(i), name: `arena ${lock.arena}` }));
  const view = (/** @type {'waits_ns' | 'holds_ns'} */ times, /** @type {string} */ name) => () => ({
    xAxis: { ...categoryAxis(Object.values(PERCENTILES), 80), ...BELOW, name: 'percentile' },
    yAxis: {
      type: 'log',
      name: `${name} (log scale)`,
      nameTextStyle: { align: 'left', padding: [0, 0, 0, -40] },
      axisLabel: { color: MUTED, formatter: (/** @type {number} */ ns) => format(TIME, ns).replace('.0', '') },
      splitLine: { lineStyle: { color: RULE } },
    },
    tooltip: tooltip((/** @type {{name: string, seriesName: string, value?: number}[]} */ points) =>
      [points[0].name, ...points.map(({ seriesName, value }) => `${seriesName}: ${format(TIME, value ?? 0)}`)], 'axis'),
    series: locks.map((lock) => ({
      type: 'line', name: lock.name, color: lock.colour, symbol: lock.symbol, symbolSize: 8,
      data: Object.keys(PERCENTILES).map((key) => lock[times][key] || null),
    })),
  });
  const note = (hasWaits ? 'Waits are those of the acquisitions that had to wait.' : whyNoWaits(run))
    + (used.length > locks.length ? ` ${locks.length} of ${used.length} arenas${hasWaits ? ', the most waited for' : ''}.` : '');
  const made = switchingCard('Wait percentiles', note, 250,
    lockViews(run, view('waits_ns', 'wait'), ['Holds', view('holds_ns', 'hold'), 'Hold percentiles']));
  made.children[0].after(legend(locks));
  return made;
}

/** @type {(run: RunData) => HTMLElement} */
function lockTableCard(run) {
  return card('Each arena’s lock', '', table(run.locks, [
    numberColumn('Arena', COUNT, (lock) => lock.arena),
    numberColumn('Acquired', COUNT, (lock) => lock.acquisitions),
    numberColumn('Contended', COUNT, (lock) => lock.contended),
    numberColumn('Waited', TIME, (lock) => lock.wait_ns),
    numberColumn('p99 wait', TIME, (lock) => lock.waits_ns.p99),
    numberColumn('Held', TIME, (lock) => lock.hold_ns),
  ]));
}

/** @type {(run: RunData) => Child[]} */
function locksSection(run) {
  const heading = element('h2', 'Arenas and locks');
  if (run.figures.lock_acquisitions === 0) {
    const why = element('p.empty', 'No lock was taken. A process with one thread needs none.');
    return [heading, row(arenasCard(run), card('Lock wait', '', why))];
  }
  return [
    heading,
    row(arenasCard(run), percentilesCard(run)),
    row(lockHeatCard(run)),
    row(threadUseCard(run), lockTableCard(run)),
  ];
}
