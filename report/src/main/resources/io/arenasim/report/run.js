// The report of one run.

/** @type {(run: RunData) => Child} */
function adviceCard(run) {
  const [first, ...others] = run.finding.remedies;
  if (!first) return false;
  const made = card('What mends it', '',
    element('pre.command.setting', first.action),
    element('p', first.reason),
    element('p.note', 'Check it:'),
    command(`arenasim run ${confOf(run)} ${first.settings.map((setting) => `--set ${setting}`).join(' ')}`),
    element('p.note', 'Search all settings, and predict the saving:'),
    command(`arenasim tune ${confOf(run)}`),
    ...others.map((other) => element('p.note', 'Also worth trying: ', element('code', other.action), `. ${other.reason}`)));
  made.classList.add('advice');
  return made;
}

/** @type {(run: RunOutline) => string[]} */
function setupOf({ settings }) {
  return [
    counted(Number(settings.cores), 'core'),
    settings.allocator === 'ptmalloc2' ? `glibc ${settings.glibc}` : settings.allocator,
    `${settings['arena-policy']} arenas`,
    shortTunables(settings.tunables ?? ''),
  ];
}

/** @type {(run: RunData) => Child} */
function neverFreedCard(run) {
  return run.never_freed.length > 0 && row(card('Blocks never freed', 'By the thread that allocated them, and by size.',
    table(run.never_freed, [
      numberColumn('Thread', COUNT, (group) => group.thread),
      numberColumn('Smallest', BYTES, (group) => group.min_bytes),
      numberColumn('Largest', BYTES, (group) => group.max_bytes),
      numberColumn('Blocks', COUNT, (group) => group.blocks),
      numberColumn('In all', BYTES, (group) => group.bytes),
    ])));
}

/** @type {(totals: Numbers) => Child[]} */
function lockSentences({ lock_acquisitions: taken, lock_contended: waits, futex_sleeps: sleeps, lock_tries_failed: tries }) {
  return [
    waits > 0 && ` Of ${counted(taken, 'lock acquisition')}, ${plain(waits)} had to wait${sleeps > 0 ? `, with ${counted(sleeps, 'sleep')}` : ''}.`,
    tries > 0 && ` Threads found an arena locked and looked for another ${counted(tries, 'time')}.`,
  ];
}

/** @type {(run: RunData) => Child[]} */
function runPage(run) {
  const totals = run.figures;
  const advice = adviceCard(run);
  return [
    masthead([run.settings.name, `${counted(totals.calls, 'call')} by ${counted(run.threads, 'thread')}`, ...setupOf(run)],
      run.finding.headline,
      element('p.lead', run.cause, ...lockSentences(totals)),
      ...run.finding.notes.map((note) => element('p.note', note)),
      totals.failed_calls > 0 && element('p.warning', `${counted(totals.failed_calls, 'call')} failed.`)),
    figures([
      ['Peak RSS', format(BYTES, totals.peak_rss_bytes)],
      ['Typical RSS', totals.typical_rss_bytes > 0 ? format(BYTES, totals.typical_rss_bytes) : '–'],
      ['Peak live', format(BYTES, totals.peak_live_bytes)],
      ['Final RSS', format(BYTES, totals.final_rss_bytes)],
      ['Arenas', plain(totals.arenas)],
      ['Locks waited for', percent(totals.lock_contended, totals.lock_acquisitions)],
      ['Lock wait', format(TIME, totals.lock_wait_ns)],
      ['Simulated time', `${format(TIME, totals.virtual_ns)}${totals.time_error_percent > 0 ? ` ±${totals.time_error_percent}%` : ''}`],
    ]),
    element(advice ? 'div.row.lopsided' : 'div.row', memoryCard(run), advice),
    ...sitesSection(run),
    ...locksSection(run),
    timeErrorNote([totals.time_error_percent]),
    ...callsSection(run),
    element('h2', 'Heaps'),
    row(heapsCard(run)),
    neverFreedCard(run),
    ...reproduceSection(
      command(`arenasim run ${confOf(run)}`),
      element('p.note', `It gives the digest ${run.digest} again.`),
      element('details', element('summary', 'run.conf'), element('pre', run.conf))),
  ];
}
