// Which code allocates: a flame graph of the sites, their table, and the sizes that they ask for.

/** In the order of a flame's values. */
const MEASURES = [
  { name: 'Pinned', unit: BYTES, shades: ['#f3c766', '#edb33d', '#f7d88f'], none: 'No live block pins free memory.' },
  { name: 'Live', unit: BYTES, shades: ['#8cc8ee', '#6bb8e8', '#aed8f3'], none: 'No block is live.' },
  { name: 'Never freed', unit: BYTES, shades: ['#e0aec9', '#d596b9', '#ebc7db'], none: 'Every block was freed.' },
  { name: 'Calls', unit: COUNT, shades: ['#80ceb9', '#59c0a4', '#a6ddce'], none: 'No call returned a block.' },
  { name: 'Lock wait', unit: TIME, shades: ['#eeab80', '#e69259', '#f4c4a6'], none: 'No call waited for a lock.' },
];
const FLAME_ROW_PX = 20;

/** @typedef {{flame: Flame, start: number, end: number}} PlacedFlame */

/**
 * Lays the flames side by side below their callers, in the measure's own unit.
 * @type {(flames: Flame[], measure: number) => PlacedFlame[]}
 */
function placeFlames(flames, measure) {
  const nextStart = [0];
  return flames.filter((flame) => flame.values[measure] > 0).map((flame) => {
    const start = nextStart[flame.depth];
    nextStart[flame.depth + 1] = start;
    nextStart[flame.depth] = start + flame.values[measure];
    return { flame, start, end: nextStart[flame.depth] };
  });
}

/**
 * One box and its label. The label is a plain text shape, so a name is never read as markup.
 * @type {(placed: PlacedFlame, fill: string, api: any) => object}
 */
function flameShape({ flame, start, end }, fill, api) {
  const x = Math.max(0, api.coord([start, 0])[0]);
  const width = Math.min(api.getWidth(), api.coord([end, 0])[0]) - x;
  return {
    type: 'rect',
    shape: { x, y: flame.depth * FLAME_ROW_PX, width: Math.max(0.5, width - 1), height: FLAME_ROW_PX - 1, r: 2 },
    style: { fill },
    textConfig: { position: 'insideLeft' },
    textContent: {
      style: { text: width > 30 ? flame.name : '', fill: COLOURS.ink, fontSize: 12, width: width - 10, overflow: 'truncate', ellipsis: '…' },
    },
  };
}

/** @type {(placed: PlacedFlame[], measure: number, focus: PlacedFlame) => object} */
function flameOption(placed, measure, focus) {
  const { name, unit, shades } = MEASURES[measure];
  const shown = placed.filter(({ start, end }) => start < focus.end && end > focus.start);
  return {
    grid: { left: 0, right: 0, top: 0, bottom: 0 },
    xAxis: { show: false, min: focus.start, max: focus.end },
    yAxis: { show: false, min: 0, max: 1 },
    tooltip: tooltip(({ value: [, , index] }) => {
      const { flame, start, end } = placed[index];
      return [flame.name, `${name}: ${format(unit, end - start)} (${percent(end - start, placed[0].end)})`];
    }),
    series: [{
      type: 'custom',
      progressive: 0,
      data: shown.map((each) => [focus.start, 0, placed.indexOf(each)]),
      renderItem: (/** @type {unknown} */ _, /** @type {any} */ api) => {
        const each = placed[api.value(2)];
        const isCaller = each.flame.depth < focus.flame.depth;
        return flameShape(each, isCaller ? RULE : shades[each.flame.name.length % shades.length], api);
      },
    }],
  };
}

/** @type {(flames: Flame[], measure: number) => HTMLElement} */
function flameGraph(flames, measure) {
  const placed = placeFlames(flames, measure);
  if (placed.length === 0) return element('p.empty', MEASURES[measure].none);
  let focus = placed[0];
  const rows = largest(placed.map(({ flame }) => flame.depth)) + 1;
  const box = chart(`Flame graph: ${MEASURES[measure].name}`, rows * FLAME_ROW_PX, () => flameOption(placed, measure, focus));
  undrawn.push(() => echarts.getInstanceByDom(box).on('click', ({ value: [, , index] }) => {
    focus = placed[index];
    box.dispatchEvent(new Event('redraw'));
  }));
  return box;
}

/** @type {(sites: SiteCharts) => HTMLElement} */
function flameCard({ flames, at_ns: atNs }) {
  const holder = element('div.flames');
  const show = (/** @type {number} */ measure) => {
    for (const [i, button] of buttons.entries()) button.setAttribute('aria-pressed', `${i === measure}`);
    holder.replaceChildren(flameGraph(flames, measure));
  };
  const buttons = MEASURES.map(({ name }, measure) => {
    const button = element('button', name);
    button.addEventListener('click', () => {
      show(measure);
      for (const draw of undrawn.splice(0)) draw();
    });
    return button;
  });
  show(Math.max(0, flames[0].values.findIndex((value) => value > 0)));
  const note = 'Pinned memory is free, but stays resident because a site’s blocks lie above it. '
    + `Pinned and live bytes are those at ${format(TIME, atNs)}. Click a frame to widen it, and “all” to go back.`;
  const made = card('Flame graph', note, holder);
  made.children[0].append(element('div.switch', ...buttons));
  return made;
}

/** @type {(sites: SiteCharts) => HTMLElement} */
function sitesCard({ rows }) {
  return card('Leading sites', '“Alone” is what goes back if only that site’s blocks move.', table(rows, [
    { title: 'Site', value: (site) => site.name, isText: true },
    numberColumn('Pinned', BYTES, (site) => site.figures.pinned_bytes),
    numberColumn('Alone', BYTES, (site) => site.figures.pinned_alone_bytes),
    numberColumn('Live', BYTES, (site) => site.figures.live_bytes),
    numberColumn('Calls', COUNT, (site) => site.figures.calls),
    numberColumn('Lock wait', TIME, (site) => site.figures.lock_wait_ns),
  ]));
}

/** @type {(sites: SiteCharts) => HTMLElement} */
function requestSizesCard({ sizes }) {
  const title = 'Request sizes';
  const calls = sizes.map((size) => size.calls);
  const labels = sizes.map((size) => format(BYTES, size.min_bytes).replace('.0', ''));
  return card(title, 'Each bar holds the requests from its size to just under twice that.', chart(title, 260, () => ({
    xAxis: { ...categoryAxis(labels, 60), ...BELOW, name: 'size' },
    yAxis: yAxis('requests', COUNT, largest(calls)),
    tooltip: tooltip(([{ dataIndex }]) => {
      const size = sizes[dataIndex];
      return [`${plain(size.min_bytes)} to ${plain(size.max_bytes)} B`, `${counted(size.calls, 'request')} (${percent(size.calls, sum(calls))})`];
    }, 'axis'),
    series: [{ type: 'bar', color: COLOURS.blue, barMaxWidth: 40, barMinHeight: 1, data: calls.map((count) => count || null) }],
  })));
}

/** @type {(run: RunData) => Child[]} */
function sitesSection({ sites, top_site: topSite }) {
  return sites.flames.length === 0 ? [] : [
    element('h2', 'Sites'),
    topSite !== '' && element('p', topSite),
    row(flameCard(sites)),
    element('div.row.lopsided', sitesCard(sites), requestSizesCard(sites)),
  ];
}
