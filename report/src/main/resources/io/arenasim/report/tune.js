// The report of a search for settings.

/** @type {(tune: TuneData, trials: Trial[], first: Column<Trial>) => HTMLElement} */
function trialTable(tune, trials, first) {
  const baseNs = tune.baseline.figures.virtual_ns;
  return table(trials, [
    first,
    numberColumn('Peak RSS', BYTES, (trial) => trial.peak_rss_bytes),
    numberColumn('Final RSS', BYTES, (trial) => trial.final_rss_bytes),
    numberColumn('Run time', TIME, (trial) => trial.virtual_ns),
    { title: 'Slowdown', value: (trial) => trial.virtual_ns, text: (trial) => change(trial.virtual_ns, baseNs) },
    { title: 'Allowed', value: (trial) => (trial.allowed ? 'yes' : 'no') },
  ], (trial) => trial.tunables === tune.tunables && trial.every_ns === undefined);
}

/** @type {(tune: TuneData) => HTMLElement} */
function trialsCard(tune) {
  const [baseline, ...tried] = tune.candidates;
  const others = tried.filter(({ tunables }) => tunables !== tune.tunables);
  const choices = (/** @type {Trial[]} */ trials) => trials.map((trial) => (
    { name: shortTunables(trial.tunables), timeNs: trial.virtual_ns, rssBytes: trial.peak_rss_bytes }));
  return tradeOffCard('Each point is one setting that was tried.', [
    { name: 'before', ...styleOf(1), colour: COLOURS.blue, choices: choices([baseline]), isLabelled: true },
    { name: 'the choice', ...styleOf(3), colour: COLOURS.orange, choices: choices(tried.filter((trial) => !others.includes(trial))), isLabelled: true },
    { name: 'allowed', ...styleOf(0), colour: COLOURS.grey, choices: choices(others.filter(({ allowed }) => allowed)) },
    { name: 'too slow, or calls fail', ...styleOf(2), colour: COLOURS.pink, choices: choices(others.filter(({ allowed }) => !allowed)) },
  ]);
}

/** @type {(tune: TuneData, isChanged: boolean) => HTMLElement} */
function choiceCard({ baseline, predicted, tunables, max_slowdown_percent: allowed, trims }, isChanged) {
  const [before, after] = [baseline.figures, predicted.figures];
  const within = `a slowdown of ${plain(allowed, 3)}%`;
  const trim = trims.find((trial) => trial.allowed && trial.final_rss_bytes < after.final_rss_bytes / 2);
  const made = card(isChanged ? 'The line to paste' : 'Nothing to change', '',
    isChanged && element('pre.command.setting', `GLIBC_TUNABLES=${tunables}`),
    element('p', isChanged ? `It needs the least memory within ${within}.` : `No setting lowers the peak notably within ${within}.`),
    isChanged && table(METRICS.slice(0, 5), [
      { title: 'Figure', value: ({ title }) => title, isText: true },
      { title: 'Before', value: ({ key }) => before[key], text: ({ key, unit }) => format(unit, before[key]) },
      { title: 'After', value: ({ key }) => after[key], text: ({ key, unit }) => format(unit, after[key]) },
    ]),
    trim !== undefined && element('p.note',
      `Calling malloc_trim(0) every ${format(TIME, trim.every_ns ?? 0)} would bring the final RSS to ${format(BYTES, trim.final_rss_bytes)}.`));
  made.classList.add('advice');
  return made;
}

/** @type {(tune: TuneData) => Child[]} */
function tunePage(tune) {
  const { baseline, predicted, candidates } = tune;
  const [before, after] = [baseline.figures, predicted.figures];
  const isChanged = tune.tunables !== candidates[0].tunables;
  const runs = isChanged ? [{ name: 'before', run: baseline }, { name: 'after', run: predicted }] : [{ name: 'as it is', run: baseline }];
  const peak = format(BYTES, before.peak_rss_bytes);
  const headline = isChanged
    ? `Tuning cuts peak RSS from ${peak} to ${format(BYTES, after.peak_rss_bytes)}; run time ${change(after.virtual_ns, before.virtual_ns)}`
    : `Keep the ${tune.tunables ? 'present settings' : 'defaults'}: peak RSS is ${peak}`;
  return [
    masthead([`tuning ${baseline.settings.name}`, `${counted(candidates.length, 'setting')} tried`, ...setupOf(baseline)],
      headline, element('p.lead', isChanged ? `Without it: ${baseline.cause.replace(/^At/, 'at')}` : baseline.cause)),
    element('div.row.lopsided', rssOfRunsCard(runs), choiceCard(tune, isChanged)),
    row(causesCard('RSS by cause, at the peak', runs.map(({ name, run }) => ({ name, split: run.peak })))),
    row(trialsCard(tune)),
    row(card('Every setting tried', 'The shaded row is the choice. Click a heading to sort.',
      trialTable(tune, [...candidates].sort((one, other) => one.peak_rss_bytes - other.peak_rss_bytes),
        { title: 'Settings', value: (trial) => shortTunables(trial.tunables), isText: true }))),
    tune.trims.length > 0 && row(card('The choice with a periodic malloc_trim(0)', '',
      trialTable(tune, tune.trims, { ...numberColumn('Every', TIME, (/** @type {Trial} */ trial) => trial.every_ns ?? 0), isText: true }))),
    ...reproduceSection(command(tune.command)),
  ];
}
