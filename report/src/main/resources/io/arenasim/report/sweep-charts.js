// Each metric of a sweep against one varied key.

const MOST_SERIES = 8;
const [LEAST, MEDIAN, MOST] = [0, 1, 2];

/** @type {typeof METRICS} */
const SWEEP_METRICS = [
  ...METRICS,
  { key: 'futex_sleeps', title: 'Sleeps on locks', unit: COUNT },
  { key: 'lock_tries_failed', title: 'Failed try-locks', unit: COUNT },
];

/** @type {(sweep: SweepData) => typeof METRICS} */
function metricsOf(sweep) {
  return SWEEP_METRICS.filter(({ key }) => key in sweep.points[0].metrics);
}

/** @type {(point: SweepPoint, key: MetricKey) => number} */
function medianOf(point, key) {
  return point.metrics[key][MEDIAN];
}

/** @type {(points: SweepPoint[], key: MetricKey) => boolean} */
function varies(points, key) {
  const [least, , most] = pool(points, key);
  return least < most;
}

/** @type {(sweep: SweepData, at: number[], axes?: number[]) => string} */
function describePlace(sweep, at, axes = [...at.keys()]) {
  return axes.map((axis) => `${sweep.axes[axis].key}=${sweep.axes[axis].values[at[axis]]}`).join(', ');
}

/** @type {<T, K>(items: T[], keyOf: (item: T) => K) => Map<K, T[]>} */
function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/**
 * The least, median and most of a metric over several points.
 * @type {(points: SweepPoint[], key: MetricKey) => number[]}
 */
function pool(points, key) {
  const [least, medians, most] = [LEAST, MEDIAN, MOST]
    .map((which) => points.map(({ metrics }) => metrics[key][which]).sort((one, other) => one - other));
  return [least[0], medians[(points.length - 1) >> 1], most[points.length - 1]];
}

/**
 * Each line is thinner than those under it, and the upper ones are dashed, so that equal lines all show.
 * @type {(index: number, count: number) => object}
 */
function layered(index, count) {
  const below = count > 1 ? 1 - index / (count - 1) : 0;
  const dashes = index === 0 ? 'solid' : [3 + 9 * below, 3 + index];
  return { symbolSize: 7 + 6 * below, lineStyle: { width: 2 + 2.5 * below, type: dashes } };
}

/**
 * The other keys that get a series for each of their values: as many as stay readable.
 * @type {(sweep: SweepData, others: number[]) => number[]}
 */
function seriesAxes(sweep, others) {
  const sizeOf = (/** @type {number} */ axis) => sweep.axes[axis].values.length;
  const chosen = [];
  let count = 1;
  for (const axis of [...others].sort((one, other) => sizeOf(one) - sizeOf(other))) {
    count *= sizeOf(axis);
    if (count <= MOST_SERIES) chosen.push(axis);
  }
  return chosen;
}

/**
 * A line from the least to the most at each place; `shift` moves it onto a bar beside others.
 * @type {(spreads: (number[] | undefined)[], colour: string, shift: number) => object}
 */
function whiskers(spreads, colour, shift) {
  return {
    type: 'custom',
    silent: true,
    z: 5,
    encode: { x: 0, y: [1, 2] },
    data: spreads.flatMap((spread, x) => (spread && spread[MOST] > spread[LEAST] ? [[x, spread[LEAST], spread[MOST]]] : [])),
    renderItem: (/** @type {unknown} */ _, /** @type {any} */ api) => {
      const [[centre, low], [, high]] = [1, 2].map((end) => api.coord([api.value(0), api.value(end)]));
      const x = centre + shift * api.size([1, 0])[0];
      const points = [[x - 3, low], [x + 3, low], [x, low], [x, high], [x - 3, high], [x + 3, high]];
      return { type: 'polyline', shape: { points }, style: { stroke: colour, fill: 'none' } };
    },
  };
}

/** @typedef {{name: string, colour: string, symbol: string, byValue: Map<number, SweepPoint[]>}} SweepSeries */

/**
 * Lines suggest an order, so only quantities get them; names get bars.
 * @type {(values: string[]) => boolean}
 */
function areQuantities(values) {
  return values.every((value) => /^\d|^(default|none)$/.test(value));
}

/** @type {(key: string, places: [number, string][], metric: typeof METRICS[0], series: SweepSeries[]) => HTMLElement} */
function metricChart(key, places, { key: metric, title, unit }, series) {
  const labels = places.map(([, label]) => label);
  const isQuantity = areQuantities(labels);
  const spreads = series.map(({ byValue }) => places.map(([value]) => {
    const points = byValue.get(value);
    return points && pool(points, metric);
  }));
  const isCrowded = !isQuantity && sum(labels.map((label) => label.length + 2)) > 34;
  const axis = { ...categoryAxis(labels, 100), ...BELOW, name: key };
  const slanted = { nameGap: 56, axisLabel: { color: MUTED, rotate: 35, width: 76, overflow: 'truncate', interval: labels.length > 10 ? 'auto' : 0 } };
  const barShare = 0.7 / series.length;
  return chart(`${title} by ${key}`, isCrowded ? 240 : 210, () => ({
    grid: { left: 44, right: 10, top: 36, bottom: isCrowded ? 72 : 42 },
    xAxis: isCrowded ? { ...axis, ...slanted } : axis,
    yAxis: {
      ...yAxis(title, unit, largest(spreads.flat().map((spread) => spread?.[MOST] ?? 0))),
      nameTextStyle: { align: 'left', padding: [0, 0, 0, -40], color: COLOURS.ink, fontWeight: 600, fontSize: 13 },
    },
    tooltip: tooltip(([{ dataIndex }]) => [`${key}=${labels[dataIndex]}`, ...series.flatMap(({ name }, i) => {
      const spread = spreads[i][dataIndex];
      return spread ? [`${name || title}: ${describeSpread(unit, spread)}`] : [];
    })], 'axis'),
    series: [
      ...series.map(({ colour, symbol }, i) => ({
        color: colour,
        data: spreads[i].map((spread) => spread?.[MEDIAN] ?? null),
        ...(isQuantity
          ? { type: 'line', symbol, connectNulls: true, ...layered(i, series.length) }
          : { type: 'bar', barGap: 0, barWidth: `${100 * barShare}%` }),
      })),
      ...series.map(({ colour }, i) => (isQuantity
        ? whiskers(spreads[i], colour, 0)
        : whiskers(spreads[i], COLOURS.ink, (i - (series.length - 1) / 2) * barShare))),
    ],
  }));
}

/** @type {(unit: Unit, spread: number[]) => string} */
function describeSpread(unit, spread) {
  const [least, median, most] = spread.map((value) => format(unit, value));
  return least === most ? median : `${median} (${least} to ${most})`;
}

/** @type {(sweep: SweepData, axis: number) => Child} */
function keyCard(sweep, axis) {
  const { key, values } = sweep.axes[axis];
  const others = [...sweep.axes.keys()].filter((other) => other !== axis);
  const split = seriesAxes(sweep, others);
  const series = [...groupBy(sweep.points, ({ at }) => describePlace(sweep, at, split))]
    .map(([name, points], i) => ({ name, ...styleOf(i), byValue: groupBy(points, ({ at }) => at[axis]) }));
  const places = [...values.entries()].filter(([value]) => series.some(({ byValue }) => byValue.has(value)));
  if (values.every((value) => /^\d+$/.test(value))) places.sort(([, one], [, other]) => Number(one) - Number(other));
  const pooled = [
    ...(sweep.seeds > 1 ? [counted(sweep.seeds, 'seed')] : []),
    ...others.filter((other) => !split.includes(other)).map((other) => `every ${sweep.axes[other].key}`),
  ];
  const note = pooled.length > 0 ? `Medians over ${pooled.join(' and ')}; whiskers run from the least to the most.` : '';
  const keys = areQuantities(values) ? series : series.map(({ name, colour }) => ({ name, colour }));
  const drawn = metricsOf(sweep).filter((metric) => varies(sweep.points, metric.key));
  return drawn.length > 0 && row(card(`By ${key}`, note, split.length > 0 && legend(keys),
    element('div.multiples', ...drawn.map((metric) => metricChart(key, places, metric, series)))));
}
