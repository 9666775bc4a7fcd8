// The parts of a page. Text always becomes a text node, so users' names never turn into markup.

/** @typedef {Node | string | false} Child */

/**
 * @param {string} selector a tag and its classes, such as "p.note"
 * @param {...Child} children
 * @returns {HTMLElement}
 */
function element(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const made = document.createElement(tag);
  for (const name of classes) made.classList.add(name);
  made.append(...children.filter((child) => child !== false));
  return made;
}

/** @type {(title: string, note: string, ...children: Child[]) => HTMLElement} */
function card(title, note, ...children) {
  const heading = element('div', element('h3', title), note !== '' && element('p.note', note));
  return element('section.card', element('header', heading), ...children);
}

/** @type {(...cards: Child[]) => HTMLElement} */
function row(...cards) {
  return element('div.row', ...cards);
}

/** @type {(context: string[], headline: string, ...lead: Child[]) => HTMLElement} */
function masthead(context, headline, ...lead) {
  document.title = `${context[0]} · arenasim`;
  return element('header',
    element('div.context', ['arenasim', ...context].join(' · ')), element('h1', headline), ...lead);
}

/** @type {(pairs: [string, string][]) => HTMLElement} */
function figures(pairs) {
  return element('dl.figures',
    ...pairs.map(([name, value]) => element('div', element('dt', name), element('dd', value))));
}

/** @type {(entries: {name: string, colour: string, glyph?: string}[]) => HTMLElement} */
function legend(entries) {
  return element('ul.legend', ...entries.map(({ name, colour, glyph = '■' }) => {
    const swatch = element('span', glyph);
    swatch.style.color = colour;
    return element('li', swatch, name);
  }));
}

/** @type {(text: string) => HTMLElement} */
function command(text) {
  // Each word is a box, so that a line never breaks at a dash inside one.
  return element('pre.command', ...text.split(/(\s+)/).map((part, i) => (i % 2 ? part : element('span', part))));
}

/**
 * A path as one word that a POSIX shell, and then arenasim, takes for just that path.
 * @type {(path: string) => string}
 */
function shellPath(path) {
  const word = path.startsWith('-') ? `./${path}` : path;
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** @type {(run: RunOutline) => string} */
function confOf(run) {
  return shellPath(`${run.folder || '.'}/run.conf`);
}

/**
 * How far the page's times can be trusted, from each run's measured error.
 * @type {(percents: number[]) => HTMLElement}
 */
function timeErrorNote(percents) {
  return element('p.note', percents.every((error) => error > 0)
    ? `Times are estimates, ±${largest(percents)}%: that was the machine profile’s median error on real runs.`
    : 'Times are estimates of unmeasured error; arenasim calibrate measures it for your machine.');
}

/** @type {(...content: Child[]) => Child[]} */
function reproduceSection(...content) {
  return [element('h2', 'Reproduce it'), row(element('section.card', ...content))];
}
