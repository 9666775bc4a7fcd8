// The report of a search for settings.

/** @type {Record<string, string>} */
const COST_SOURCES = {
  'recorded-host': "Times rest on the recorded host's cost of page faults and system calls, and otherwise on an uncalibrated profile.",
  'given-profile': 'Times rest on the given machine profile.',
  'shipped-profile': 'Times rest on an uncalibrated profile.',
};

/** @type {(trial: Trial) => string} */
function trialName(trial) {
  return [shortTunables(trial.tunables), ...trial.changed_calls].join(', ');
}

/** @type {(tune: TuneData, trial: Trial) => boolean} */
function isRecommended(tune, trial) {
  const chosen = trial.every_ns === undefined ? tune : tune.trim;
  return chosen !== undefined && trial.tunables === chosen.tunables
    && `${trial.changed_calls}` === `${chosen.changed_calls}`
    && (trial.every_ns === undefined || trial.every_ns === tune.trim?.every_ns);
}

/** @type {(tune: TuneData, trials: Trial[], ...first: Column<Trial>[]) => HTMLElement} */
function trialTable(tune, trials, ...first) {
  const baseNs = tune.baseline.figures.virtual_ns;
  const hasTypical = trials.some((trial) => trial.typical_rss_bytes > 0);
  const hasCpu = trials.some((trial) => trial.cpu_percent !== undefined);
  /** @type {Column<Trial>} */
  const cpu = { title: 'CPU time', value: (trial) => trial.cpu_percent ?? 0, text: (trial) => change(100 + (trial.cpu_percent ?? 0), 100) };
  return table(trials, [
    ...first,
    numberColumn('Peak RSS', BYTES, (trial) => trial.peak_rss_bytes),
    ...(hasTypical ? [numberColumn('Typical RSS', BYTES, (/** @type {Trial} */ trial) => trial.typical_rss_bytes)] : []),
    numberColumn('Final RSS', BYTES, (trial) => trial.final_rss_bytes),
    numberColumn('Run time', TIME, (trial) => trial.virtual_ns),
    { title: 'Slowdown', value: (trial) => trial.virtual_ns, text: (trial) => change(trial.virtual_ns, baseNs) },
    ...(hasCpu ? [cpu] : []),
    { title: 'Allowed', value: (trial) => (trial.allowed ? 'yes' : 'no') },
  ], (trial) => isRecommended(tune, trial));
}

/** @type {(tune: TuneData) => HTMLElement} */
function trialsCard(tune) {
  const [baseline, ...tried] = tune.candidates;
  const others = tried.filter((trial) => !isRecommended(tune, trial));
  const choices = (/** @type {Trial[]} */ trials) => trials.map((trial) => (
    { name: trialName(trial), timeNs: trial.virtual_ns, rssBytes: trial.peak_rss_bytes }));
  return tradeOffCard(`Each point is one setting that was tried. ${COST_SOURCES[tune.costs] ?? ''}`, [
    { name: 'before', ...styleOf(1), colour: COLOURS.blue, choices: choices([baseline]), isLabelled: true },
    { name: 'the choice', ...styleOf(3), colour: COLOURS.orange, choices: choices(tried.filter((trial) => !others.includes(trial))), isLabelled: true },
    { name: 'allowed', ...styleOf(0), colour: COLOURS.grey, choices: choices(others.filter(({ allowed }) => allowed)) },
    { name: 'too slow, or calls fail', ...styleOf(2), colour: COLOURS.pink, choices: choices(others.filter(({ allowed }) => !allowed)) },
  ]);
}

/** @type {(tune: TuneData, trim: Trial) => Child[]} */
function trimAdvice(tune, trim) {
  const isAlone = trim.tunables === tune.candidates[0].tunables && trim.changed_calls.length === 0;
  return [
    element('pre.command.setting', `malloc_trim(0) every ${format(TIME, trim.every_ns ?? 0).replace('.0', '')}`),
    element('p', `${isAlone ? 'With no other change' : 'With the settings above'}, a thread that does this brings peak RSS to `
      + `${format(BYTES, trim.peak_rss_bytes)} and typical RSS to ${format(BYTES, trim.typical_rss_bytes)}.`),
  ];
}

/** @type {(tune: TuneData, isChanged: boolean) => HTMLElement} */
function choiceCard(tune, isChanged) {
  const [before, after] = [tune.baseline.figures, tune.predicted.figures];
  const within = `a slowdown of ${plain(tune.max_slowdown_percent, 3)}%`;
  const typical = { key: 'typical_rss_bytes', title: 'Typical RSS', unit: BYTES };
  const shown = [METRICS[0], ...(before.typical_rss_bytes > 0 ? [typical] : []), ...METRICS.slice(1, 5)];
  const form = (/** @type {string} */ label, /** @type {string[]} */ parts) => (
    tune.line !== '' && parts.length > 0 && element('p.note', label, element('code', parts.join(' '))));
  const made = card(isChanged || tune.trim ? 'What to change' : 'Nothing to change', '',
    tune.line !== '' && element('pre.command.setting', tune.line),
    form('Those that have a variable: ', tune.variables),
    form('Those that mallopt can set: ', tune.mallopt),
    ...tune.changed_calls.map((call) => element('pre.command.setting', call)),
    tune.changed_calls.length > 0 && element('p', "The program's own call overrides the tunable, so change the call."),
    element('p', isChanged ? `It gives the least ${tune.goal} within ${within}.` : `No setting lowers the ${tune.goal} notably within ${within}.`),
    isChanged && table(shown, [
      { title: 'Figure', value: ({ title }) => title, isText: true },
      { title: 'Before', value: ({ key }) => before[key], text: ({ key, unit }) => format(unit, before[key]) },
      { title: 'After', value: ({ key }) => after[key], text: ({ key, unit }) => format(unit, after[key]) },
    ]),
    ...(tune.trim ? trimAdvice(tune, tune.trim) : []),
    isChanged && tune.trial !== '' && element('div', element('p.note', 'Check it on the real program:'), command(tune.trial)));
  made.classList.add('advice');
  return made;
}

/** @type {(tune: TuneData, isChanged: boolean) => string} */
function tuneHeadline(tune, isChanged) {
  const before = tune.baseline.figures;
  const after = isChanged ? tune.predicted.figures : tune.trim;
  if (after === undefined) {
    return `Keep the ${tune.tunables ? 'present settings' : 'defaults'}: peak RSS is ${format(BYTES, before.peak_rss_bytes)}`;
  }
  const [name, from, to] = [
    /** @type {const} */ (['peak', before.peak_rss_bytes, after.peak_rss_bytes]),
    /** @type {const} */ (['typical', before.typical_rss_bytes, after.typical_rss_bytes]),
    /** @type {const} */ (['final', before.final_rss_bytes, after.final_rss_bytes]),
  ].find(([, was, is]) => is < 0.9 * was) ?? ['peak', before.peak_rss_bytes, after.peak_rss_bytes];
  return `${isChanged ? 'Tuning' : 'Trimming'} cuts ${name} RSS from ${format(BYTES, from)} to ${format(BYTES, to)}; `
    + `run time ${change(after.virtual_ns, before.virtual_ns)}`;
}

/** @type {(tune: TuneData) => Child[]} */
function tunePage(tune) {
  const { baseline, predicted, candidates } = tune;
  const isChanged = tune.line !== '' || tune.changed_calls.length > 0;
  const runs = isChanged ? [{ name: 'before', run: baseline }, { name: 'after', run: predicted }] : [{ name: 'as it is', run: baseline }];
  /** @type {Column<Trial>} */
  const settings = { title: 'Settings', value: trialName, isText: true };
  return [
    masthead([`tuning ${baseline.settings.name}`, `${counted(candidates.length, 'setting')} tried`, ...setupOf(baseline)],
      tuneHeadline(tune, isChanged), element('p.lead', isChanged && 'As it is now: ', baseline.cause)),
    element('div.row.lopsided', rssOfRunsCard(runs), choiceCard(tune, isChanged)),
    row(causesCard('RSS by cause, at the peak', runs.map(({ name, run }) => ({ name, split: run.peak })))),
    row(trialsCard(tune)),
    timeErrorNote([baseline.figures.time_error_percent]),
    row(card('Every setting tried', 'The shaded row is the choice. Click a heading to sort.',
      trialTable(tune, [...candidates].sort((one, other) => one.peak_rss_bytes - other.peak_rss_bytes), settings))),
    tune.trims.length > 0 && row(card('With a periodic malloc_trim(0)', '',
      trialTable(tune, tune.trims, settings, numberColumn('Every', TIME, (/** @type {Trial} */ trial) => trial.every_ns ?? 0)))),
    ...reproduceSection(command(tune.command)),
  ];
}
