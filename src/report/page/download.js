// Saves charts and their data as files.

import { html } from './dom.js';

function download(name, type, text) {
  const url = URL.createObjectURL(new Blob([text], { type }));
  html('a', { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe; numbers are left alone. */
function csvCell(value) {
  if (typeof value !== 'string') return value ?? '';
  const inert = /^\s*[=+\-@]/.test(value) ? `'${value}` : value;
  return /[,;"\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function downloadCsv(name, rows) {
  download(`${name}.csv`, 'text/csv', rows.map((row) => `${row.map(csvCell).join(',')}\n`).join(''));
}

export function downloadSvg(name, text) {
  const notXml = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;
  download(`${name}.svg`, 'image/svg+xml', text.replace(notXml, '\ufffd'));
}
