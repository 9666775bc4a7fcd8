// Memory against time: each point is a choice of settings, and lower left is better.

/** @typedef {{name: string, timeNs: number, rssBytes: number}} Choice */
/** @typedef {{name: string, colour: string, symbol: string, glyph: string, choices: Choice[], isFront?: boolean, isLabelled?: boolean}} ChoiceGroup */

/** @type {(note: string, groups: ChoiceGroup[]) => HTMLElement} */
function tradeOffCard(note, groups) {
  const shown = groups.filter(({ choices }) => choices.length > 0);
  const all = shown.flatMap(({ choices }) => choices);
  const pointOf = (/** @type {Choice} */ { timeNs, rssBytes }) => [timeNs, rssBytes];
  const front = shown.filter(({ isFront }) => isFront).flatMap(({ choices }) => choices.map(pointOf));
  const mostNs = largest(all.map(({ timeNs }) => timeNs));
  // Settings often differ by a few percent in time, which an axis from zero would hide.
  const leastNs = leastBy(all, ({ timeNs }) => timeNs).timeNs;
  const marginNs = Math.max(0.08 * (mostNs - leastNs), 0.01 * mostNs);
  const title = 'Memory against time';
  return card(title, note, legend(shown), chart(title, 380, () => ({
    xAxis: xAxis('run time', TIME, mostNs + marginNs, Math.max(0, leastNs - marginNs)),
    yAxis: yAxis('peak RSS', BYTES, 1.05 * largest(all.map(({ rssBytes }) => rssBytes))),
    tooltip: tooltip(({ seriesIndex, dataIndex }) => {
      const { name, timeNs, rssBytes } = shown[seriesIndex].choices[dataIndex];
      return [name, `peak RSS: ${format(BYTES, rssBytes)}`, `run time: ${format(TIME, timeNs)}`];
    }),
    series: [
      ...shown.map(({ colour, symbol, choices, isLabelled }) => ({
        type: 'scatter',
        color: colour,
        symbol,
        symbolSize: isLabelled ? 13 : 8,
        z: isLabelled ? 4 : 3,
        progressive: 0,
        data: choices.map((choice) => ({ value: pointOf(choice), label: { align: choice.timeNs > (leastNs + 3 * mostNs) / 4 ? 'right' : 'left' } })),
        labelLayout: { hideOverlap: true },
        label: {
          show: isLabelled === true,
          position: 'top',
          color: COLOURS.ink,
          textBorderColor: '#fff',
          textBorderWidth: 3,
          width: 280,
          overflow: 'truncate',
          formatter: (/** @type {{dataIndex: number}} */ point) => choices[point.dataIndex].name,
        },
      })),
      line('front', COLOURS.blue, front.sort(([one], [other]) => one - other), { step: 'end', lineStyle: { width: 1, type: 'dashed' } }),
    ],
  })));
}
