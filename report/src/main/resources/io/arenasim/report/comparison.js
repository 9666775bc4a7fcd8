// Several runs side by side.

/**
 * Names each run by the end of its folder's path: as much of it as tells the runs apart.
 * @type {(runs: RunOutline[]) => NamedRun[]}
 */
function nameRuns(runs) {
  const paths = runs.map((run) => run.folder.split('/'));
  const namesAt = (/** @type {number} */ depth) => paths.map((parts) => parts.slice(-depth).join('/') || '.');
  let depth = 1;
  while (new Set(namesAt(depth)).size < runs.length && depth < largest(paths.map((parts) => parts.length))) depth++;
  return namesAt(depth).map((name, i) => ({ name, run: runs[i] }));
}

/** @type {(runs: NamedRun[]) => [string, string]} */
function comparisonFinding(runs) {
  const whole = runs.filter(({ run }) => run.outcome === 'completed');
  const ranked = whole.length > 0 ? whole : runs;
  const rss = (/** @type {NamedRun} */ { run }) => run.figures.peak_rss_bytes;
  const time = (/** @type {NamedRun} */ { run }) => run.figures.virtual_ns;
  const [leanest, fattest] = [leastBy(ranked, rss), leastBy(runs, (each) => -rss(each))];
  const [fastest, slowest] = [leastBy(ranked, time), leastBy(ranked, (each) => -time(each))];
  const killed = runs.length - whole.length;
  return [
    rss(leanest) === rss(fattest)
      ? `RSS peaks at ${format(BYTES, rss(leanest))} in every run`
      : `“${leanest.name}” needs the least memory: ${format(BYTES, rss(leanest))} against ${format(BYTES, rss(fattest))} for “${fattest.name}”`,
    (time(fastest) === time(slowest)
      ? `The run time is ${format(TIME, time(fastest))}.`
      : `“${fastest.name}” is the fastest, at ${format(TIME, time(fastest))}; “${slowest.name}” takes ${change(time(slowest), time(fastest)).slice(1)} longer.`)
    + (killed > 0 ? ` The process was killed in ${counted(killed, 'run')}.` : ''),
  ];
}

/** @type {(runs: NamedRun[]) => HTMLElement} */
function comparisonTable(runs) {
  const keys = [...new Set(runs.flatMap(({ run }) => Object.keys(run.settings)))]
    .filter((key) => new Set(runs.map(({ run }) => run.settings[key])).size > 1);
  const differences = (/** @type {NamedRun} */ { run: { settings } }) => keys
    .filter((key) => key in settings)
    .map((key) => (key === 'tunables' ? shortTunables(settings[key]) : `${key}=${settings[key]}`))
    .join(', ');
  return table(runs, [
    { title: 'Run', value: ({ name, run }) => (run.outcome === 'completed' ? name : `${name} (killed)`), isText: true },
    { title: 'Settings that differ', value: differences, isText: true },
    ...METRICS.map(({ key, title, unit }) => numberColumn(title, unit, (/** @type {NamedRun} */ { run }) => run.figures[key])),
  ]);
}

/** @type {(comparison: ComparisonData) => Child[]} */
function comparisonPage(comparison) {
  const runs = nameRuns(comparison.runs);
  const [headline, lead] = comparisonFinding(runs);
  const [, runTime, , lockWait] = METRICS.map(({ key, title, unit }) => () =>
    card(title, '', barChart(title.toLowerCase(), unit, runs.map(({ name, run }) => ({ name, value: run.figures[key] })))));
  return [
    masthead([`${runs.length} runs compared`], headline, element('p.lead', lead)),
    row(rssOfRunsCard(runs)),
    row(card('The runs', 'Click a heading to sort.', comparisonTable(runs))),
    row(
      causesCard('RSS by cause, at the peak', runs.map(({ name, run }) => ({ name, split: run.peak }))),
      causesCard('RSS by cause, at the end', runs.map(({ name, run }) => ({ name, split: run.end })))),
    row(runTime(), lockWait()),
    timeErrorNote(runs.map(({ run }) => run.figures.time_error_percent)),
    ...reproduceSection(command([
      ...runs.map(({ run }) => `arenasim run ${confOf(run)}`),
      `arenasim report ${runs.map(({ run }) => shellPath(run.folder)).join(' ')}`,
    ].join('\n'))),
  ];
}
