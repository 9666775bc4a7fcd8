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

/** @type {(id: string) => string} */
const embedded = (id) => document.getElementById(id)?.textContent ?? '';

/** @type {{warnings: string[]}} */
const preface = JSON.parse(embedded('preface'));
document.querySelector('main')?.replaceWith(element('main',
  ...preface.warnings.map((text) => element('p.warning', text)),
  ...pageOf(JSON.parse(embedded('data')))));
for (const draw of undrawn.splice(0)) draw();
