// What a sweep shows, in sentences. Every figure in them is one that a run had.

/** A metric that moves by less than this factor is not worth a sentence. */
const NOTABLE_FACTOR = 1.1;

/** Peak RSS, run time and arenas. Waits grow from zero, and would outrank them all. */
const LEADING_METRICS = METRICS.slice(0, 3);

/** @typedef {{axis: number, factor: number, text: string}} Effect */

/**
 * How far one key moves a metric while the other keys stay as they are. The factor is the geometric
 * mean over their values; the text quotes the values at which it is greatest.
 * @type {(sweep: SweepData, axis: number, metric: typeof METRICS[0]) => Effect}
 */
function effectOf(sweep, axis, { key, title, unit }) {
  const others = [...sweep.axes.keys()].filter((other) => other !== axis);
  const figure = (/** @type {SweepPoint} */ point) => medianOf(point, key);
  const moves = [...groupBy(sweep.points, ({ at }) => describePlace(sweep, at, others))]
    .filter(([, points]) => points.length > 1)
    .map(([held, points]) => {
      const [low, high] = [leastBy(points, figure), leastBy(points, (point) => -figure(point))];
      return { held, low, high, factor: Math.max(1, figure(high)) / Math.max(1, figure(low)) };
    });
  if (moves.length === 0) return { axis, factor: 1, text: '' };
  const { held, low, high } = leastBy(moves, ({ factor }) => -factor);
  const [from, to] = [low, high].map((point) => `${format(unit, figure(point))} at ${describePlace(sweep, point.at, [axis])}`);
  return {
    axis,
    factor: Math.exp(sum(moves.map(({ factor }) => Math.log(factor))) / moves.length),
    text: `${key === 'arenas' ? 'The arena count' : title} goes from ${from} to ${to}${held && `, with ${held}`}`,
  };
}

/** @type {(sweep: SweepData, metric: typeof METRICS[0]) => Effect[]} */
function effectsOn(sweep, metric) {
  return sweep.axes.map((_, axis) => effectOf(sweep, axis, metric));
}

/** @type {(effects: Effect[]) => Effect[]} */
function strongestFirst(effects) {
  return [...effects].sort((one, other) => other.factor - one.factor);
}

/**
 * The indexes of the varied keys, the one that matters most first.
 * @type {(sweep: SweepData) => number[]}
 */
function keysByEffect(sweep) {
  return [...new Set(strongestFirst(LEADING_METRICS.flatMap((metric) => effectsOn(sweep, metric))).map(({ axis }) => axis))];
}

/** @type {(sweep: SweepData) => string[]} */
function frontFinding(sweep) {
  const front = sweep.points.filter((point) => point.front);
  if (front.length === 0) return [];
  const [leanest, fastest] = [METRICS[0], METRICS[1]].map(({ key, unit }) => {
    const best = leastBy(front, (point) => medianOf(point, key));
    return { place: describePlace(sweep, best.at), figure: format(unit, medianOf(best, key)) };
  });
  return [leanest.place === fastest.place
    ? `Both leanest and fastest is ${leanest.place} (${leanest.figure}, ${fastest.figure})`
    : `The leanest is ${leanest.place} (${leanest.figure}); the fastest is ${fastest.place} (${fastest.figure})`];
}

/**
 * The headline, then the other findings: the strongest effect on each metric, and that of each key.
 * @type {(sweep: SweepData) => string[]}
 */
function sweepFinding(sweep) {
  const byMetric = LEADING_METRICS.map((metric) => strongestFirst(effectsOn(sweep, metric)));
  const ranked = strongestFirst(byMetric.flat());
  const chosen = ranked.filter((effect) => byMetric.some(([strongest]) => strongest === effect)
    || ranked.find(({ axis }) => axis === effect.axis) === effect);
  const [headline, ...others] = [...chosen, strongestFirst(effectsOn(sweep, METRICS[3]))[0]]
    .filter(({ factor }) => factor >= NOTABLE_FACTOR)
    .map(({ text }) => text);
  return [headline ?? 'No varied key moves peak RSS or run time by as much as a tenth', ...others, ...frontFinding(sweep)];
}
