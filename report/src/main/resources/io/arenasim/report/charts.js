// What all charts share: colours, axes with units, tooltips, and drawing.

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
const COLOURS = {
  blue: '#0072b2', orange: '#e69f00', green: '#009e73', red: '#d55e00',
  sky: '#56b4e9', pink: '#cc79a7', ink: '#1b2430', grey: '#98a1ac',
};
const MUTED = '#566170';
const RULE = '#e6e9ed';
const MARKERS = [['circle', '●'], ['rect', '■'], ['triangle', '▲'], ['diamond', '◆']];

/** Charts wait here until the page is laid out and their sizes are known. @type {(() => void)[]} */
const undrawn = [];

/** @type {(index: number) => {colour: string, symbol: string, glyph: string}} */
function styleOf(index) {
  const colours = Object.values(COLOURS);
  const [symbol, glyph] = MARKERS[(index + Math.floor(index / colours.length)) % MARKERS.length];
  return { colour: colours[index % colours.length], symbol, glyph };
}

/**
 * @param {string} description for screen readers
 * @param {number} heightPx
 * @param {() => object} option asked for again whenever the element gets a "redraw" event
 * @returns {HTMLElement}
 */
function chart(description, heightPx, option) {
  const box = element('div.chart');
  box.style.height = `${heightPx}px`;
  box.setAttribute('role', 'img');
  box.setAttribute('aria-label', description);
  undrawn.push(() => {
    const drawn = echarts.init(box, null, { renderer: 'svg' });
    const draw = () => drawn.setOption({
      animation: false,
      textStyle: { fontFamily: getComputedStyle(box).fontFamily, color: MUTED },
      grid: { left: 56, right: 24, top: 34, bottom: 42 },
      ...option(),
    }, true);
    draw();
    box.addEventListener('redraw', draw);
    window.addEventListener('resize', () => drawn.resize());
  });
  return box;
}

/** @typedef {[name: string, option: () => object, title?: string]} View */

/**
 * A view that has a title of its own shows it in place of the card's.
 * @type {(title: string, note: string, heightPx: number, views: View[]) => HTMLElement}
 */
function switchingCard(title, note, heightPx, views) {
  let shown = 0;
  const box = chart(title, heightPx, () => views[shown][1]());
  const made = card(title, note, box);
  const press = () => {
    const shownTitle = views[shown][2] ?? title;
    made.querySelector('h3')?.replaceChildren(shownTitle);
    box.setAttribute('aria-label', shownTitle);
    for (const [i, button] of buttons.entries()) button.setAttribute('aria-pressed', `${i === shown}`);
  };
  const buttons = views.map(([name], i) => {
    const button = element('button', name);
    button.addEventListener('click', () => {
      shown = i;
      press();
      box.dispatchEvent(new Event('redraw'));
    });
    return button;
  });
  press();
  if (views.length > 1) made.children[0].append(element('div.switch', ...buttons));
  return made;
}

/**
 * A tooltip of plain lines; the library's own would read names as markup.
 * @type {(linesOf: (hovered: any) => string[], trigger?: string) => object}
 */
function tooltip(linesOf, trigger = 'item') {
  return {
    trigger,
    confine: true,
    textStyle: { fontSize: 13 },
    formatter: (/** @type {unknown} */ hovered) =>
      element('div.tip', ...linesOf(hovered).map((line) => element('div', line))),
  };
}

/**
 * An axis with ticks that are round in the unit that it names.
 * @type {(title: string, unit: Unit, most: number, least?: number) => {max: number, axisLabel: object}}
 */
function valueAxis(title, unit, most, least = 0) {
  const scale = scaleFor(unit, most / 2);
  const rough = Math.max(1, (most - least) / 6) / scale.size;
  const power = 10 ** Math.floor(Math.log10(rough));
  const interval = ([1, 2, 5].find((step) => step * power >= rough) ?? 10) * power * scale.size;
  const axis = {
    type: 'value',
    name: title ? `${title} (${scale.name})` : scale.name,
    min: Math.floor(least / interval) * interval,
    max: Math.max(1, Math.ceil(most / interval)) * interval,
    interval,
    axisLabel: { color: MUTED, formatter: (/** @type {number} */ value) => plain(value / scale.size, 3) },
    splitLine: { lineStyle: { color: RULE } },
  };
  return axis;
}

/** @type {(title: string, unit: Unit, most: number) => object} */
function yAxis(title, unit, most) {
  const nameTextStyle = { align: 'left', padding: [0, 0, 0, -40] };
  return { ...valueAxis(title, unit, most), nameTextStyle };
}

const BELOW = { nameLocation: 'middle', nameGap: 28 };

/**
 * It ends at `most` exactly, so that the data fills the width.
 * @type {(title: string, unit: Unit, most: number, least?: number) => object}
 */
function xAxis(title, unit, most, least = 0) {
  const axis = valueAxis(title, unit, most, least);
  const axisLabel = { ...axis.axisLabel, showMaxLabel: most === axis.max, hideOverlap: true, margin: 10 };
  return { ...axis, ...BELOW, max: Math.max(1, most), axisLabel, splitLine: { show: false } };
}

/** @type {(endNs: number) => object} */
function timeAxis(endNs) {
  return xAxis('simulated time', TIME, endNs);
}

/** @type {(labels: string[], widthPx: number) => object} */
function categoryAxis(labels, widthPx) {
  return {
    type: 'category',
    data: labels,
    axisTick: { show: false },
    axisLine: { lineStyle: { color: COLOURS.grey } },
    axisLabel: { color: MUTED, width: widthPx, overflow: 'truncate' },
  };
}

/** @type {(name: string, colour: string, data: number[][], more?: object) => object} */
function line(name, colour, data, more = {}) {
  // Without a zlevel, the mark that appears under the pointer makes the library log a warning.
  return { type: 'line', name, color: colour, data, showSymbol: false, silent: true, zlevel: 0, ...more };
}

/**
 * Horizontal bars, each labelled with its value.
 * @type {(title: string, unit: Unit, bars: {name: string, value: number, note?: string}[]) => HTMLElement}
 */
function barChart(title, unit, bars) {
  const textOf = (/** @type {number} */ i) => `${format(unit, bars[i].value)}${bars[i].note ?? ''}`;
  return chart(title, 56 + 24 * bars.length, () => ({
    grid: { left: 150, right: bars.some((bar) => bar.note) ? 120 : 70, top: 10, bottom: 42 },
    xAxis: xAxis(title, unit, largest(bars.map((bar) => bar.value))),
    yAxis: { ...categoryAxis(bars.map((bar) => bar.name), 140), inverse: true },
    tooltip: tooltip(({ dataIndex }) => [bars[dataIndex].name, textOf(dataIndex)]),
    series: [{
      type: 'bar',
      color: COLOURS.blue,
      barMaxWidth: 16,
      data: bars.map((bar) => bar.value),
      label: {
        show: true,
        position: 'right',
        color: MUTED,
        formatter: (/** @type {{dataIndex: number}} */ bar) => textOf(bar.dataIndex),
      },
    }],
  }));
}
