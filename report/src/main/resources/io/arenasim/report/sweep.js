// The report of a sweep.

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
    { name: describePlace(sweep, point.at), timeNs: medianOf(point, 'virtual_ns'), rssBytes: medianOf(point, 'peak_rss_bytes') }));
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

/**
 * Stands in for the charts that would be one flat line.
 * @type {(sweep: SweepData) => Child}
 */
function constantsNote(sweep) {
  const constants = metricsOf(sweep).filter(({ key }) => !varies(sweep.points, key))
    .map(({ key, title, unit }) => `${title}: ${format(unit, medianOf(sweep.points[0], key))}`);
  return constants.length > 0 && element('p.note', `The same in every run, and so not drawn. ${constants.join('; ')}.`);
}

/** @type {(sweep: SweepData) => Child} */
function growthCard(sweep) {
  const runs = sweep.growth.map((run, i) => ({ ...run, ...styleOf(i), name: describePlace(sweep, run.at) }));
  const steps = runs.flatMap((run) => run.steps);
  const most = largest(steps.map(([, arenas]) => arenas));
  if (most < 2) return false;
  // The main arena is there from time 0, which a log scale lacks.
  const startNs = 10 ** Math.floor(Math.log10(Math.max(2, leastBy(steps.filter(([, arenas]) => arenas > 1), ([ns]) => ns)[0]) / 2));
  const note = (sweep.seeds > 1 ? 'The first seed of each. ' : '')
    + (runs.length < sweep.combinations ? `${runs.length} of ${plain(sweep.combinations)} combinations, from the most arenas to the fewest.` : '');
  return row(card('Arenas over time', note, legend(runs), chart('Arenas over time', 280, () => ({
    xAxis: {
      type: 'log', min: startNs, name: 'simulated time (log scale)', ...BELOW, splitLine: { lineStyle: { color: RULE } },
      axisLabel: { color: MUTED, formatter: (/** @type {number} */ ns) => format(TIME, ns).replace('.0', '') },
    },
    yAxis: yAxis('arenas', COUNT, most + 1),
    tooltip: tooltip(({ seriesName, value: [ns, arenas] }) => [seriesName, `${counted(arenas, 'arena')} at ${format(TIME, ns)}`]),
    series: runs.map((run, i) => ({
      type: 'line', step: 'end', name: run.name, color: run.colour, symbol: run.symbol, ...layered(i, runs.length), symbolSize: 5,
      data: [...run.steps, [run.end_ns, largest(run.steps.map(([, arenas]) => arenas))]].map(([ns, arenas]) => [Math.max(startNs, ns), arenas]),
    })),
  }))));
}

/** @type {(sweep: SweepData) => Child[]} */
function sweepResults(sweep) {
  const medians = sweep.seeds > 1 ? `Medians over ${sweep.seeds} seeds. ` : '';
  return [
    ...keysByEffect(sweep).map((axis) => keyCard(sweep, axis)),
    constantsNote(sweep),
    timeErrorNote(sweep.points.map(({ metrics }) => metrics.time_error_percent?.[MOST] ?? 0)),
    growthCard(sweep),
    row(frontCard(sweep)),
    row(card('Every combination', `${medians}Shaded rows are on the Pareto front. Click a heading to sort.`,
      table(sweep.points, [
        ...placeColumns(sweep),
        ...metricsOf(sweep).map(({ key, title, unit }) => numberColumn(title, unit, (/** @type {SweepPoint} */ point) => medianOf(point, key))),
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
      ...sweepWarnings(sweep)),
    ...(hasResults ? sweepResults(sweep) : []),
    sweep.failed > 0 && row(card('Failed runs', sweep.failed > sweep.failures.length ? 'The first ones; results.csv has them all.' : '',
      table(sweep.failures, [...placeColumns(sweep), { title: 'Error', value: ({ error }) => error, isText: true }]))),
    ...reproduceSection(command(sweep.command)),
  ];
}
