// A map of each heap's pages: a strip from its start to its end, shaded by what the pages hold.

const PAGE_STATES = [
  { name: 'live', colour: COLOURS.blue },
  { name: 'free but resident', colour: COLOURS.orange },
  { name: 'returned, or never touched', colour: '#dde2e8' },
];
const MOST_HEAPS_IN_VIEW = 32;

/** @type {(heap: HeapRow) => string} */
function heapName({ arena, heap }) {
  return arena === 0 ? `main${heap > 0 ? `.${heap}` : ''}` : `arena${arena}.${heap}`;
}

/**
 * The shapes of one strip. Within a cell, height is the share of its bytes.
 * @type {(map: HeapMap, xOf: (bytes: number) => number, bottom: number, height: number) => object[]}
 */
function stripShapes(map, xOf, bottom, height) {
  const edge = (/** @type {number} */ cell) => Math.max(xOf(Math.min(map.bytes, cell * map.cell_bytes)), xOf(0) + Math.min(cell, 2));
  const shape = (/** @type {number[]} */ percents, /** @type {number} */ state) => {
    const tops = percents.flatMap((share, cell) => {
      const y = bottom - (share > 0 ? Math.max(1.5, (Math.min(100, share) * height) / 100) : 0);
      return [[edge(cell), y], [edge(cell + 1), y]];
    });
    const points = [[edge(0), bottom], ...tops, [edge(percents.length), bottom]];
    return { type: 'polygon', shape: { points }, style: { fill: PAGE_STATES[state].colour } };
  };
  const live = map.in_use_percent;
  return [
    shape(live.map(() => 100), 2),
    shape(live.map((share, cell) => share + map.free_resident_percent[cell]), 1),
    shape(live, 0),
  ];
}

/** @type {(heaps: HeapRow[], moment: 'peak' | 'end', side: number) => object} */
function heapSeries(heaps, moment, side) {
  return {
    type: 'custom',
    xAxisIndex: side,
    yAxisIndex: side,
    encode: { x: 0, y: 1 },
    data: heaps.map((heap, i) => [heap[moment]?.bytes ?? 0, i]),
    renderItem: (/** @type {unknown} */ _, /** @type {any} */ api) => {
      const index = api.value(1);
      const map = heaps[index][moment];
      const height = api.size([0, 1])[1] * 0.82;
      const bottom = api.coord([0, index])[1] + height / 2;
      const xOf = (/** @type {number} */ bytes) => api.coord([bytes, index])[0];
      return { type: 'group', children: map ? stripShapes(map, xOf, bottom, height) : [] };
    },
  };
}

/** @type {(run: RunData) => HTMLElement} */
function heapsCard(run) {
  const { rows: heaps, total } = run.heaps;
  const title = 'Each heap’s pages';
  if (heaps.length === 0) return card(title, '', element('p.empty', 'No heap was ever made.'));
  /** @type {('peak' | 'end')[]} */
  const moments = ['peak', 'end'];
  const inView = Math.min(heaps.length, MOST_HEAPS_IN_VIEW);
  const mostBytes = largest(heaps.flatMap((heap) => moments.map((moment) => heap[moment]?.bytes ?? 0)));
  const sides = [{ left: 90, right: '48%' }, { left: '54%', right: 40 }];
  const note = 'Within a strip, the height of a colour is its share of the pages there.'
    + (total > heaps.length ? ` The first ${plain(heaps.length)} of ${plain(total)} heaps.` : '')
    + (inView < heaps.length ? ` Drag the bar on the right to see all ${plain(heaps.length)}.` : '');
  return card(title, note, legend(PAGE_STATES), chart(title, 76 + inView * (inView > 8 ? 18 : 36), () => ({
    title: ['At the peak', 'At the end'].map((text, side) => (
      { text, left: sides[side].left, top: 10, padding: 0, textStyle: { fontSize: 13, color: COLOURS.ink } })),
    grid: sides.map((side) => ({ ...side, top: 32, bottom: 42 })),
    xAxis: sides.map((_, gridIndex) => ({ ...xAxis('offset in the heap', BYTES, mostBytes), gridIndex })),
    yAxis: sides.map((_, gridIndex) => (
      { ...categoryAxis(heaps.map(heapName), 82), inverse: true, gridIndex, show: gridIndex === 0 })),
    dataZoom: inView < heaps.length
      ? [{ type: 'slider', yAxisIndex: [0, 1], startValue: 0, endValue: inView - 1, right: 6, width: 16, showDetail: false, showDataShadow: false, brushSelect: false }]
      : [],
    tooltip: tooltip(({ seriesIndex, value: [, index] }) => {
      const map = heaps[index][moments[seriesIndex]];
      return map ? [
        `${heapName(heaps[index])}: ${format(BYTES, map.bytes)}`,
        `live: ${format(BYTES, map.in_use_bytes)}`,
        `free but resident: ${format(BYTES, map.free_resident_bytes)}`,
      ] : [];
    }),
    series: moments.map((moment, side) => heapSeries(heaps, moment, side)),
  })));
}
