// When arenas were created, and why.

/** @type {Record<string, string>} */
const REASONS = {
  'first-call': "a thread's first call",
  contention: 'every arena was locked',
  retry: 'the main arena failed',
  'process-start': 'the process started',
};

/** @type {(run: RunData) => HTMLElement} */
function arenasCard(run) {
  const { births } = run;
  const kinds = [...new Set([...Object.keys(REASONS), ...births.map(({ reason }) => reason)])]
    .map((reason, i) => ({
      ...styleOf(i),
      name: REASONS[reason] ?? reason,
      births: births.filter((birth) => birth.reason === reason),
    }))
    .filter((kind) => kind.births.length > 0);
  const pointOf = (/** @type {Birth} */ birth) => [birth.t_ns, birth.arena + 1];
  const until = (/** @type {number} */ endNs) => () => ({
    xAxis: timeAxis(endNs),
    yAxis: yAxis('arenas', COUNT, run.figures.arenas + 1),
    tooltip: tooltip(({ seriesIndex, dataIndex }) => {
      const birth = kinds[seriesIndex].births[dataIndex];
      return [
        `Arena ${birth.arena}, at ${format(TIME, birth.t_ns)}`,
        `Thread ${birth.thread}: ${kinds[seriesIndex].name}`,
        birth.busy > 0 ? `It found ${counted(birth.busy, 'lock')} held` : '',
      ];
    }),
    series: [
      ...kinds.map(({ name, colour, symbol, births: marked }) => (
        { type: 'scatter', name, color: colour, symbol, symbolSize: births.length > 64 ? 5 : 10, z: 4, data: marked.map(pointOf) })),
      line('arenas', COLOURS.grey, [...births.map(pointOf), [endNs, run.figures.arenas]], { step: 'end' }),
    ],
  });
  /** @type {[string, () => object][]} */
  const views = [['Whole run', until(run.end.t_ns)]];
  const lastNs = largest(births.map((birth) => birth.t_ns));
  // Arenas often all appear in a run's first moments, where their marks would pile up.
  if (lastNs > 0 && lastNs < run.end.t_ns / 10) views.unshift(['Its start', until(lastNs * 1.1)]);
  const made = switchingCard('Arenas over time', 'Each mark is a creation, with its reason.', 250, views);
  made.children[0].after(legend(kinds));
  return made;
}
