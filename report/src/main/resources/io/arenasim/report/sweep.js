// The report of a sweep.

/** A metric that moves by less than this factor is not worth a sentence. */
const NOTABLE_FACTOR = 1.1;

/**
 * The key that moves a metric furthest, and between which of its values.
 * @type {(sweep: SweepData, metric: typeof METRICS[0]) => {factor: number, text: string}}
 */
function strongestEffect(sweep, { key: metric, title, unit }) {
  const effects = sweep.axes.map(({ key, values }, axis) => {
    const means = [...groupBy(sweep.points, ({ at }) => at[axis])]
      .map(([value, points]) => ({ value: values[value], mean: pool(points, metric)[MEAN] }));
    const [low, high] = [leastBy(means, ({ mean }) => mean), leastBy(means, ({ mean }) => -mean)];
    const text = `${metric === 'arenas' ? 'The arena count' : title} goes from ${format(unit, low.mean)} `
      + `at ${key}=${low.value} to ${format(unit, high.mean)} at ${key}=${high.value}`;
    return { factor: high.mean / Math.max(1, low.mean), text };
  });
  return leastBy(effects, ({ factor }) => -factor);
}

/**
 * The headline, then the other findings.
 * @type {(sweep: SweepData) => string[]}
 */
function sweepFinding(sweep) {
  const [rss, time, arenas, wait] = METRICS.map((metric) => strongestEffect(sweep, metric));
  const notable = [...[rss, time].sort((one, other) => other.factor - one.factor), arenas, wait]
    .filter(({ factor }) => factor >= NOTABLE_FACTOR)
    .map(({ text }) => text);
  const sentences = notable.slice(1);
  const front = sweep.points.filter((point) => point.front);
  if (front.length > 0) {
    const [leanest, fastest] = [METRICS[0], METRICS[1]].map(({ key, unit }) => {
      const best = leastBy(front, (point) => point[key][MEAN]);
      return { place: describePlace(sweep, best.at), figure: format(unit, best[key][MEAN]) };
    });
    sentences.push(leanest.place === fastest.place
      ? `Both leanest and fastest is ${leanest.place} (${leanest.figure}, ${fastest.figure})`
      : `The leanest is ${leanest.place} (${leanest.figure}); the fastest is ${fastest.place} (${fastest.figure})`);
  }
  return [notable[0] ?? 'No varied key moves peak RSS or run time by as much as a tenth', ...sentences];
}

/** @type {(sweep: SweepData) => Child[]} */
function sweepWarnings({ runs, done, failed, combinations, points }) {
  const killed = points.filter((point) => point.killed).length;
  return [
    failed > 0 && `${counted(failed, 'run')} failed.`,
    done + failed < runs && `Only ${plain(done + failed)} of ${plain(runs)} runs have ended; the same command resumes the sweep.`,
    killed > 0 && `The process was killed in runs of ${counted(killed, 'combination')}; their figures stop there.`,
    points.length < combinations
      && `This shows the Pareto front and a random sample: ${plain(points.length)} of ${plain(combinations)} combinations. results.csv has them all.`,
  ].map((text) => text && element('p.warning', text));
}

/** @type {(sweep: SweepData) => HTMLElement} */
function frontCard(sweep) {
  const choices = (/** @type {(point: SweepPoint) => boolean} */ isChosen) => sweep.points.filter(isChosen).map((point) => (
    { name: describePlace(sweep, point.at), timeNs: point.virtual_ns[MEAN], rssBytes: point.peak_rss_bytes[MEAN] }));
  return tradeOffCard('On the Pareto front, no other combination is both leaner and faster.', [
    { name: 'Pareto front', ...styleOf(3), colour: COLOURS.blue, choices: choices(({ front }) => front), isFront: true, isLabelled: true },
    { name: 'others', ...styleOf(0), colour: COLOURS.grey, choices: choices(({ front, killed }) => !front && !killed) },
    { name: 'killed', ...styleOf(2), colour: COLOURS.red, choices: choices(({ killed }) => killed) },
  ]);
}

/** @type {(sweep: SweepData) => Column<{at: number[]}>[]} */
function placeColumns(sweep) {
  return sweep.axes.map(({ key, values }, axis) => ({
    title: key,
    value: ({ at }) => (/^\d+$/.test(values[at[axis]]) ? Number(values[at[axis]]) : at[axis]),
    text: ({ at }) => values[at[axis]],
    isText: true,
  }));
}

/** @type {(sweep: SweepData) => Child[]} */
function sweepResults(sweep) {
  const means = sweep.seeds > 1 ? `Means over ${sweep.seeds} seeds. ` : '';
  return [
    ...sweep.axes.map((_, axis) => row(keyCard(sweep, axis))),
    row(frontCard(sweep)),
    row(card('Every combination', `${means}Shaded rows are on the Pareto front. Click a heading to sort.`,
      table(sweep.points, [
        ...placeColumns(sweep),
        ...METRICS.map(({ key, title, unit }) => numberColumn(title, unit, (/** @type {SweepPoint} */ point) => point[key][MEAN])),
      ], ({ front }) => front))),
  ];
}

/** @type {(sweep: SweepData) => Child[]} */
function sweepPage(sweep) {
  const hasResults = sweep.points.length > 0;
  const [headline, ...findings] = hasResults ? sweepFinding(sweep) : ['No run of this sweep has succeeded'];
  const context = [`sweep of ${sweep.axes.map(({ key }) => key).join(' × ')}`, counted(sweep.runs, 'run')];
  return [
    masthead(context, headline,
      element('ul.findings', ...findings.map((finding) => element('li', `${finding}.`))),
      sweep.axes.length > 1 && element('p.context', 'A figure at one key’s value is the mean over the other keys.'),
      ...sweepWarnings(sweep)),
    ...(hasResults ? sweepResults(sweep) : []),
    sweep.failed > 0 && row(card('Failed runs', sweep.failed > sweep.failures.length ? 'The first ones; results.csv has them all.' : '',
      table(sweep.failures, [...placeColumns(sweep), { title: 'Error', value: ({ error }) => error, isText: true }]))),
    ...reproduceSection(command(sweep.command)),
  ];
}
