// RSS and what it is made of.

/** From the bottom of the stack up: what the program asked for, then what malloc adds. */
const CAUSES = [
  { key: 'rss_live_bytes', name: 'live in heaps', colour: COLOURS.blue },
  { key: 'rss_mapped_bytes', name: 'mapped blocks', colour: COLOURS.sky },
  { key: 'rss_overhead_bytes', name: 'headers and rounding', colour: COLOURS.grey },
  { key: 'rss_tcache_bytes', name: 'tcache', colour: COLOURS.green },
  { key: 'rss_fastbins_bytes', name: 'fastbins', colour: COLOURS.pink },
  { key: 'rss_free_bytes', name: 'free below the top', colour: COLOURS.orange },
  { key: 'rss_top_bytes', name: 'the top', colour: COLOURS.red },
  { key: 'rss_huge_pages_bytes', name: 'unused parts of huge pages', colour: '#f0e442' },
  { key: 'not_malloc_bytes', name: "not malloc's", colour: '#d9dde3' },
];

/** @type {(run: RunOutline, key: string) => number[][]} */
function overTime(run, key) {
  return [[0, 0], ...run.memory.t_ns.map((timeNs, i) => [timeNs, run.memory[key][i]])];
}

/**
 * The library stacks only along categories, so each band is a running sum, the tallest behind.
 * @type {(run: RunData) => object[]}
 */
function stackedCauses(run) {
  let below = overTime(run, 'rss_bytes').map(([timeNs]) => [timeNs, 0]);
  return CAUSES.map(({ key, name, colour }) => {
    below = overTime(run, key).map(([timeNs, bytes], i) => [timeNs, below[i][1] + bytes]);
    return line(name, colour, below, { areaStyle: { opacity: 1 }, lineStyle: { width: 0 } });
  }).reverse();
}

/** @type {(run: RunData) => HTMLElement} */
function memoryCard(run) {
  const { memory, recorded } = run;
  const lines = [{ name: 'live bytes', colour: COLOURS.ink, glyph: '━', type: 'solid', data: overTime(run, 'live_bytes') }];
  const whole = memory.rss_bytes.map((bytes, i) => bytes + memory.not_malloc_bytes[i]);
  if (recorded.length > 0) {
    lines.push({ name: 'RSS of the real process', colour: COLOURS.ink, glyph: '┅', type: 'dashed', data: recorded });
  }
  const most = largest([...whole, ...lines.flatMap(({ data }) => data.map(([, bytes]) => bytes))]);
  /** @type {(hovered: {axisValue: number}[]) => string[]} */
  const describe = ([{ axisValue }]) => {
    const at = memory.t_ns.indexOf(leastBy(memory.t_ns, (timeNs) => Math.abs(timeNs - axisValue)));
    return [
      `${format(TIME, memory.t_ns[at])}: RSS ${format(BYTES, whole[at])}`,
      ...CAUSES.map(({ key, name }) => `${name}: ${format(BYTES, memory[key][at])}`).reverse(),
    ];
  };
  const title = 'RSS by cause, against live bytes';
  const present = CAUSES.filter(({ key }) => largest(memory[key]) > 0);
  return card(title, '', legend([...present, ...lines]), chart(title, 350, () => ({
    xAxis: timeAxis(run.end.t_ns),
    yAxis: yAxis('memory', BYTES, most),
    tooltip: tooltip(describe, 'axis'),
    series: [
      ...stackedCauses(run),
      ...lines.map(({ name, colour, type, data }) => line(name, colour, data, { z: 4, lineStyle: { width: 1.5, type } })),
    ],
  })));
}

/** @typedef {{name: string, run: RunOutline}} NamedRun */

/** @type {(runs: NamedRun[]) => HTMLElement} */
function rssOfRunsCard(runs) {
  const colours = Object.keys(COLOURS).length;
  const styled = runs.map((named, i) => (
    { ...named, colour: styleOf(i).colour, glyph: i < colours ? '━' : '┅', type: i < colours ? 'solid' : 'dashed' }));
  const title = 'RSS over time';
  return card(title, '', runs.length <= 2 * colours && legend(styled), chart(title, 330, () => ({
    xAxis: timeAxis(largest(runs.map(({ run }) => run.end.t_ns))),
    yAxis: yAxis('RSS', BYTES, largest(runs.flatMap(({ run }) => run.memory.rss_bytes))),
    tooltip: tooltip((/** @type {{seriesIndex: number, value: number[]}[]} */ points) => [
      format(TIME, points[0].value[0]),
      ...points.map(({ seriesIndex, value }) => `${runs[seriesIndex].name}: ${format(BYTES, value[1])}`),
    ], 'axis'),
    series: styled.map(({ name, run, colour, type }) =>
      line(name, colour, overTime(run, 'rss_bytes'), { lineStyle: { type } })),
  })));
}

/** @type {(title: string, moments: {name: string, split: Numbers}[]) => HTMLElement} */
function causesCard(title, moments) {
  return card(title, '', legend(CAUSES), chart(title, 60 + 30 * moments.length, () => ({
    grid: { left: 190, right: 24, top: 12, bottom: 42 },
    xAxis: xAxis('RSS', BYTES, largest(moments.map(({ split }) => split.rss_bytes + split.not_malloc_bytes))),
    yAxis: { ...categoryAxis(moments.map(({ name }) => name), 180), inverse: true },
    tooltip: tooltip(({ dataIndex, seriesName, value }) =>
      [moments[dataIndex].name, `${seriesName}: ${format(BYTES, value)}`]),
    series: CAUSES.map(({ key, name, colour }) => (
      { type: 'bar', stack: 'rss', name, color: colour, barMaxWidth: 20, data: moments.map(({ split }) => split[key]) })),
  })));
}
