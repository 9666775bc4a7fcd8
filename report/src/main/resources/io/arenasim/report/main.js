// Builds the page for the data's kind, then draws its charts.

/** @type {(data: RunData | SweepData | TuneData | ComparisonData) => Child[]} */
function pageOf(data) {
  switch (data.kind) {
    case 'run': return runPage(data);
    case 'sweep': return sweepPage(data);
    case 'tune': return tunePage(data);
    case 'comparison': return comparisonPage(data);
  }
}

document.querySelector('main')?.replaceWith(
  element('main', ...pageOf(JSON.parse(document.getElementById('data')?.textContent ?? ''))));
for (const draw of undrawn) draw();
