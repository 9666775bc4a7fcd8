// Tables that sort when a heading is clicked.

/**
 * @template T
 * @typedef {object} Column
 * @property {string} title
 * @property {(item: T) => number | string} value what it sorts by
 * @property {(item: T) => string} [text] what it shows, if not the value
 * @property {boolean} [isText]
 */

/** @type {<T>(title: string, unit: Unit, value: (item: T) => number) => Column<T>} */
function numberColumn(title, unit, value) {
  return { title, value, text: (item) => format(unit, value(item)) };
}

/** @type {(one: number | string, other: number | string) => number} */
function compareCells(one, other) {
  return typeof one === 'number' && typeof other === 'number'
    ? one - other
    : String(one).localeCompare(String(other), 'en', { numeric: true });
}

/**
 * @template T
 * @param {T[]} items
 * @param {Column<T>[]} columns
 * @param {(item: T) => boolean} isMarked
 * @returns {HTMLElement}
 */
function table(items, columns, isMarked = () => false) {
  const rows = items.map((item) => ({
    item,
    line: element(isMarked(item) ? 'tr.marked' : 'tr', ...columns.map((column) =>
      element(column.isText ? 'td.text' : 'td', String((column.text ?? column.value)(item))))),
  }));
  const body = element('tbody', ...rows.map(({ line }) => line));
  const headings = columns.map((column) => {
    const heading = element(column.isText ? 'th.text' : 'th', element('button', column.title));
    heading.addEventListener('click', () => {
      const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      for (const each of headings) each.removeAttribute('aria-sort');
      heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
      rows.sort((one, other) => sign * compareCells(column.value(one.item), column.value(other.item)));
      body.append(...rows.map(({ line }) => line));
    });
    return heading;
  });
  return element('div.scroll', element('table', element('thead', element('tr', ...headings)), body));
}
