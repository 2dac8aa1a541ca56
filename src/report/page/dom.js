// Builds elements. Strings only ever become text nodes or attribute values, so users' text cannot become markup.

export const { document, matchMedia, requestAnimationFrame, cancelAnimationFrame, ResizeObserver, DOMPoint } =
  globalThis;

export function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value != null) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child != null && child !== false) element.append(child);
  return element;
}

export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export function refill(element, ...children) {
  element.replaceChildren();
  return filled(element, {}, children);
}

export const strong = (text) => html('strong', {}, text);
export const small = (...content) => html('small', {}, content);
export const aside = (...content) => html('p', { class: 'aside' }, content);
export const subscripted = (symbol, index) => [symbol, html('sub', {}, index)];
export const swatch = (colour) => html('span', { class: 'swatch', style: `background:${colour}` });
export const section = (id, title, ...content) => html('section', { id }, html('h2', {}, title), content);

export function callout(id, title, items, style = '') {
  return html(
    'section',
    { id, class: `callout ${style}` },
    html('h2', {}, title),
    html('ul', {}, items.map((item) => html('li', {}, item))),
  );
}

/** Each column is {title, cell(row), style}; the first heads its row. A cell of null is blank. */
export function table(columns, rows, attributes = {}) {
  const cell = (row, { title, cell: content, style = 'number' }, index) => {
    const shown = content(row);
    if (index === 0) return html('th', { scope: 'row' }, shown);
    return html('td', { class: shown == null ? `${style} blank` : style, 'data-label': title }, shown ?? '–');
  };
  const heads = columns.map(({ title, style = 'number' }, index) =>
    html('th', { scope: 'col', class: index === 0 ? null : style }, title)
  );
  return html(
    'div',
    { class: 'scroll' },
    html(
      'table',
      attributes,
      html('thead', {}, html('tr', {}, heads)),
      html('tbody', {}, rows.map((row) => html('tr', {}, columns.map((column, index) => cell(row, column, index))))),
    ),
  );
}

/** Leaves out the columns in which no row has anything. */
export const filledTable = (columns, rows, attributes) =>
  table(columns.filter(({ cell }) => rows.some((row) => cell(row) != null)), rows, attributes);

/** Key figures, each [name, value, note]. Those with no value are left out. */
export function facts(items) {
  return html(
    'dl',
    { class: 'facts' },
    items.filter(([, value]) => value != null).map(([name, value, note]) =>
      html('div', {}, html('dt', {}, name), html('dd', {}, value, note && small(note)))
    ),
  );
}

/** Built when first opened, as it may be long. */
export function disclosure(title, build) {
  const details = html('details', {}, html('summary', {}, title));
  details.addEventListener('toggle', () => details.append(build()), { once: true });
  return details;
}

/** A menu of [value, label] pairs, whose values may be anything. */
export function menu(name, options, chosen, onChange) {
  const select = html(
    'select',
    { name, 'aria-label': name, change: () => onChange(options[select.selectedIndex][0]) },
    options.map(([, label]) => html('option', {}, label)),
  );
  select.selectedIndex = options.findIndex(([value]) => value === chosen);
  return select;
}

/** A menu under its name; nothing where there is no choice to make. */
export function choice(name, options, chosen, onChange) {
  return options.length > 1 ? html('label', {}, name, menu(name, options, chosen, onChange)) : null;
}

/** Replaces a row of menus, and keeps the keyboard's place in it. */
export function refillChoices(row, ...choices) {
  const focused = row.contains(document.activeElement) ? document.activeElement.name : null;
  refill(row, choices);
  [...row.querySelectorAll('select')].find((select) => select.name === focused)?.focus();
}
